"""The direction, weights and times of the edges in a file."""
