"""Shared plumbing: errors, checks, compiled kernels, random streams, threads."""
