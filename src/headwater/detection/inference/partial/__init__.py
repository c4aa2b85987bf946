"""The posterior when only some nodes were watched, so that the source may never have been seen."""

from headwater.detection.inference.partial._infer import applies, infer

__all__ = ["applies", "infer"]
