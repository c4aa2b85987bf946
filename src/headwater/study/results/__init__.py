"""From shards to the summary, and the tables derived from it."""
