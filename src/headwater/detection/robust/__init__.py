"""The robust detector: likelihoods of the evidence, combined and calibrated by a learned layer."""

from headwater.detection.robust._score import score

__all__ = ["score"]
