from ._core.errors import InputError as InputError
from ._core.parallel import threads as threads
from .detection._clusters import Cluster as Cluster
from .detection._locate import locate as locate
from .detection._ranking import Ranking as Ranking
from .detection._verdict import Verdict as Verdict
from .diffusion._cascade import Cascade as Cascade
from .diffusion._cascade import simulate as simulate
from .diffusion._epidemic import SI as SI
from .diffusion._epidemic import SIR as SIR
from .diffusion._markov import MarkovSIR as MarkovSIR
from .diffusion._outbreak import Outbreak as Outbreak
from .diffusion._recording import Recording as Recording
from .diffusion._threshold import Threshold as Threshold
from .hiding._hide import hide as hide
from .hiding._moves import Step as Step
from .hiding._plan import Plan as Plan
from .hiding.exact._optimal import UndecidedError as UndecidedError
from .hiding.exact._optimal import hide_optimally as hide_optimally
from .hiding.hardness._build import hard_instance as hard_instance
from .io._read_infected import read_infected as read_infected
from .io._read_network import read_network as read_network
from .io._read_observations import read_observations as read_observations
from .io.write._write_infected import write_infected as write_infected
from .io.write._write_network import write_network as write_network
from .network._generators import generate as generate
from .network._network import Network as Network
from .observations._observations import Observations as Observations
from .report._findings import Findings as Findings
from .study._run import run_study as run_study
from .study.results._study import open_study as open_study
from .validation._check import check as check
from .validation._result import Check as Check

__version__: str
METHODS: tuple[str, ...]
STRATEGIES: tuple[str, ...]
