"""Networks and observations, from generators, downloads and users' files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from datasets.builtin import NETWORKS, coordinates, load_network
from datasets.builtin.downloads import DataUnavailableError
from datasets.builtin.recipe import BuiltIn
from datasets.cases.clock import Clock
from datasets.cases.collections import Nodes, Observations, Prior
from datasets.messages import DataError, Setting, reword
from datasets.networks.file_network import WEIGHT_KINDS, FileNetwork
from datasets.reading import Reading, Role, Roles
from datasets.time_units import UNITS

if TYPE_CHECKING:
    from datasets.cases.node_lists import match_nodes, read_nodes, read_prior
    from datasets.cases.observations import parse_observation, read_observations
    from datasets.line_list import network_from_cases
    from datasets.networks.contact_log import log_in_unit
    from datasets.networks.formats import read_network
    from datasets.networks.nearby import network_from_places
    from datasets.places.node_places import Places
    from datasets.places.place_table import read_places

__all__ = [
    "NETWORKS",
    "UNITS",
    "WEIGHT_KINDS",
    "BuiltIn",
    "Clock",
    "DataError",
    "DataUnavailableError",
    "FileNetwork",
    "Nodes",
    "Observations",
    "Places",
    "Prior",
    "Reading",
    "Role",
    "Roles",
    "Setting",
    "coordinates",
    "load_network",
    "log_in_unit",
    "match_nodes",
    "network_from_cases",
    "network_from_places",
    "parse_observation",
    "read_network",
    "read_nodes",
    "read_observations",
    "read_places",
    "read_prior",
    "reword",
]

# The readers load Arrow, which a run on a built-in network can do without.
_READERS = {
    "read_network": "networks.formats",
    "log_in_unit": "networks.contact_log",
    "network_from_cases": "line_list",
    "network_from_places": "networks.nearby",
    "Places": "places.node_places",
    "read_places": "places.place_table",
    "read_observations": "cases.observations",
    "parse_observation": "cases.observations",
    "match_nodes": "cases.node_lists",
    "read_nodes": "cases.node_lists",
    "read_prior": "cases.node_lists",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _READERS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_READERS[name]}"), name)
