"""``headwater info``: what was read."""

from __future__ import annotations

from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption


@reads_cascade
def info(inputs: Inputs, format: FormatOption = Format.table) -> None:
    """Show what was read from a network file."""
    print(inputs.load().network)
