"""Experiments over many networks and cascades."""
