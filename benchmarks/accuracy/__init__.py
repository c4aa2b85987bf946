"""How good the answers are, and how they compare with the paper."""
