"""Find who started a spread in a network, and test whether the answer survives hiding.

The names in ``__all__`` are the public interface. Each is imported on first use, so that
``import headwater`` is quick.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from headwater._core.errors import InputError
from headwater.detection import _registry as _detectors
from headwater.hiding import _registry as _strategies

if TYPE_CHECKING:
    from headwater._core.parallel import threads as threads
    from headwater.detection._locate import locate as locate
    from headwater.detection._ranking import Ranking as Ranking
    from headwater.detection._verdict import Verdict as Verdict
    from headwater.diffusion._cascade import Cascade as Cascade
    from headwater.diffusion._cascade import simulate as simulate
    from headwater.diffusion._epidemic import SI as SI
    from headwater.diffusion._epidemic import SIR as SIR
    from headwater.diffusion._threshold import Threshold as Threshold
    from headwater.hiding._hardness._build import hard_instance as hard_instance
    from headwater.hiding._hide import hide as hide
    from headwater.hiding._optimal import UndecidedError as UndecidedError
    from headwater.hiding._optimal import hide_optimally as hide_optimally
    from headwater.hiding._plan import Plan as Plan
    from headwater.hiding._plan import Step as Step
    from headwater.io._read_infected import read_infected as read_infected
    from headwater.io._read_network import read_network as read_network
    from headwater.io._write_infected import write_infected as write_infected
    from headwater.io._write_network import write_network as write_network
    from headwater.network._generators import generate as generate
    from headwater.network._network import Network as Network
    from headwater.study._results import open_study as open_study
    from headwater.study._run import run_study as run_study

__version__ = "0.1.0"

METHODS = tuple(_detectors.DETECTORS)
STRATEGIES = tuple(_strategies.STRATEGIES)

_HOMES = {
    "Network": "network._network",
    "generate": "network._generators",
    "read_network": "io._read_network",
    "read_infected": "io._read_infected",
    "write_network": "io._write_network",
    "write_infected": "io._write_infected",
    "SI": "diffusion._epidemic",
    "SIR": "diffusion._epidemic",
    "Threshold": "diffusion._threshold",
    "Cascade": "diffusion._cascade",
    "simulate": "diffusion._cascade",
    "Ranking": "detection._ranking",
    "Verdict": "detection._verdict",
    "locate": "detection._locate",
    "Plan": "hiding._plan",
    "Step": "hiding._plan",
    "hide": "hiding._hide",
    "hide_optimally": "hiding._optimal",
    "UndecidedError": "hiding._optimal",
    "hard_instance": "hiding._hardness._build",
    "run_study": "study._run",
    "open_study": "study._results",
    "threads": "_core.parallel",
}
__all__ = ["METHODS", "STRATEGIES", "InputError"]
__all__ += _HOMES

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'headwater' has no attribute {name!r}")
        value = globals()[name] = getattr(
            importlib.import_module(f"headwater.{_HOMES[name]}"), name
        )
        return value


def __dir__() -> list[str]:
    return sorted(__all__)
