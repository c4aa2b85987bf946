"""Find who started a spread in a network, and test whether the answer survives hiding.

The public interface is the names in ``__init__.pyi``. Each is imported on first use, so that
``import headwater`` is quick.
"""

import lazy_loader

from headwater.detection import DETECTORS as _DETECTORS
from headwater.hiding import STRATEGIES as _STRATEGIES

__version__ = "0.2.0"

METHODS = tuple(_DETECTORS)
STRATEGIES = tuple(_STRATEGIES)

__getattr__, _, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = ["METHODS", "STRATEGIES"]
__all__ += _names


def __dir__() -> list[str]:
    return sorted(__all__)
