"""The figures of docs/robust.md: ``python -m benchmarks.accuracy.robust FOLDER [TABLE ...]``."""
