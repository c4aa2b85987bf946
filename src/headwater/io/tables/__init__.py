"""Text to rows: delimiters, sheets, frames, and the looks of headers and names."""
