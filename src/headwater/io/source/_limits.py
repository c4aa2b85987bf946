"""How large an input may be. docs/input.md states the same figures."""

MOST_BYTES = 2 * 2**30
MOST_EDGES = 100_000_000
MOST_NODES = 50_000_000
MOST_UNSEEN_NODES = 2_000_000  # declared in a header, beyond those that the edges could touch
MOST_CELLS = 30_000_000  # in one sheet, empty ones included
MOST_LINE_BYTES = 8 * 2**20
MOST_COLUMNS = 100_000
MOST_DEPTH = 200

# Packed data may grow to FREE_BYTES, or to MOST_GROWTH times its size if that is more.
FREE_BYTES = 64 * 2**20
MOST_GROWTH = 100
