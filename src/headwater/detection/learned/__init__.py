"""The learned layer: a small graph neural network over what the likelihoods found.

`_features` describes each case, `_operators` says between which cases messages pass, and
`_network` is the forward pass. The weights come from `training/`, which uses this interface.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
