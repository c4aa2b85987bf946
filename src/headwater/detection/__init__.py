"""Source detectors, one a module, with their registry and the ranking they give."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
