"""The method: from a network and observations to the source. No files, database, pages or printing."""

from engine.epidemic import Epidemic, spread
from engine.errors import InputError, SourcelocError
from engine.gains import GAINS
from engine.graph.network import Network
from engine.laws import LAWS
from engine.localizer import Localizer
from engine.model import Model
from engine.observation import Observation
from engine.placement import PLACEMENTS, place_sensors
from engine.placement.resolving import approximate_dmd, count_classes
from engine.possible.diagnosis import Diagnosis
from engine.possible.explanation import Explanation
from engine.possible.rules import RULES
from engine.probable.ranking import Ranking
from engine.shortcuts import candidates, diagnose, rank
from engine.simulation import Run, Step, all_static, localize

__all__ = [
    "GAINS",
    "LAWS",
    "PLACEMENTS",
    "RULES",
    "Diagnosis",
    "Epidemic",
    "Explanation",
    "InputError",
    "Localizer",
    "Model",
    "Network",
    "Observation",
    "Ranking",
    "Run",
    "SourcelocError",
    "Step",
    "all_static",
    "approximate_dmd",
    "candidates",
    "count_classes",
    "diagnose",
    "localize",
    "place_sensors",
    "rank",
    "spread",
]
