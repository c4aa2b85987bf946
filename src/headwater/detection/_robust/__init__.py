"""The robust detector: a posterior over sources from a model of the spread and of the hiding."""

from headwater.detection._robust._score import score

__all__ = ["score"]
