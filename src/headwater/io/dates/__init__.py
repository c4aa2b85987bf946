"""Dates as people type them: one cell's possible readings, then the one that fits its column."""
