"""Detectors that score a case by how well a spread from it fits."""
