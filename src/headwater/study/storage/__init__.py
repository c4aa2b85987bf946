"""The study folder: its manifest and shards."""
