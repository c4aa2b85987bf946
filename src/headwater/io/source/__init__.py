"""Bytes to text: files, archives, encodings and their limits."""
