"""The posterior when contacts have times, so that a spread follows paths that respect them."""

from headwater.detection.inference.timed._infer import applies, infer

__all__ = ["applies", "infer"]
