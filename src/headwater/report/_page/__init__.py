"""The self-contained HTML page of `demo`, `locate` and `hide`."""
