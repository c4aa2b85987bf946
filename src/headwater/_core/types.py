"""Names for the types that every layer passes around."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Any hashable value. Not `Hashable`, or users could not pass the labels they get to `str.join`.
Label: TypeAlias = Any
Edge: TypeAlias = tuple[Label, Label]
Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
