"""The cheapest plan that hides a source, with proof."""
