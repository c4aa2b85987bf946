"""The posterior under SIR in continuous time, from who is infected and who has recovered."""

from headwater.detection.inference.markov._infer import applies, infer

__all__ = ["applies", "infer"]
