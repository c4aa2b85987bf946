from ._epidemic import SI as SI
from ._epidemic import SIR as SIR
from ._markov import MarkovSIR as MarkovSIR
from ._model import MOST_ROUNDS as MOST_ROUNDS
from ._model import Model as Model
from ._model import checked_model as checked_model
from ._registry import MODELS as MODELS
from ._registry import model_named as model_named
