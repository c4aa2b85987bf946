"""The figures of one spread. Each is laid out once, and shown as SVG or on Matplotlib axes."""
