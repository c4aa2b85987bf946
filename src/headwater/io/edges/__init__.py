"""Rows to a network: edge tables and adjacency matrices."""
