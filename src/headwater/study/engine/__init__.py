"""From cells to ranks: drawing trials and running them on workers."""
