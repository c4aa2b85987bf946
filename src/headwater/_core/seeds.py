"""Independent random streams from one seed. Nothing here has global state."""

from __future__ import annotations

import hashlib
import secrets

import numpy as np

from headwater._core.checks import whole_number


def resolve_seed(seed: object) -> int:
    """A checked seed; a fresh one for None."""
    return secrets.randbits(32) if seed is None else whole_number("seed", seed)


def derive(seed: int, *keys: object) -> int:
    """A 63-bit seed that depends only on `seed` and the text of `keys`."""
    text = "\0".join(map(str, (seed, *keys))).encode(errors="surrogatepass")
    return int.from_bytes(hashlib.blake2b(text, digest_size=8).digest()) >> 1


def generator(seed: int, *keys: object) -> np.random.Generator:
    """The NumPy generator for the stream that `keys` name."""
    return np.random.default_rng(derive(seed, *keys))
