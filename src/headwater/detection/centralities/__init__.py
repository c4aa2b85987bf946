"""Detectors that score a case by its place among the other cases."""
