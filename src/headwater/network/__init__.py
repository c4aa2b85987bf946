"""The graph, its labels and edits, conversions, and random network models."""
