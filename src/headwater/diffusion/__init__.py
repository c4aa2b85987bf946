"""Models of how something spreads."""
