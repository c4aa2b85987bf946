"""What was seen: a network, its cases, their onsets and states, and the details of contacts."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
