"""An internet provider's backbone."""

import json
from importlib.resources import files
from typing import Any

from datasets.builtin.recipe import BuiltIn, Coordinates
from engine import Network


def build() -> Network:
    topology = _topology()
    names = {node["id"]: _name(node) for node in topology["nodes"]}
    edges = [(names[edge["source"]], names[edge["target"]]) for edge in topology["edges"]]
    return Network.from_edges(edges, nodes=list(names.values()), time_unit=1)


def _topology() -> dict[str, Any]:
    # topohub.get reads the same file, but in the platform's default encoding.
    return json.loads(files("topohub").joinpath("data/caida/2024-08/7018.json").read_bytes())


def _name(node: dict[str, Any]) -> str:
    """City names repeat, and some places have none, so the id is part of the name."""
    return f"{node.get('name', '')} {node['id']}".strip()


def _coordinates() -> Coordinates:
    return {_name(node): (node["pos"][0], node["pos"][1]) for node in _topology()["nodes"]}


RECIPE = BuiltIn(
    title="Internet backbone",
    description="The sites of a large US internet provider (AS 7018) in August 2024. Every delay is 1.",
    credit="CAIDA's measurements, from TopoHub (Jurkiewicz, SoftwareX 24, 2023).",
    build=build,
    parameters=(),
    coordinates=_coordinates,
)
