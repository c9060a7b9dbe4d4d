"""EPANET's input files: a water network's pipes, pumps and valves, with its drawing."""

import re
from collections import defaultdict

import numpy as np

from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.weights import check_weights
from datasets.places.node_places import places_of
from datasets.tables.cells import SPACES, split_line
from datasets.tables.numbers import parse_numbers
from datasets.tables.opening import File

Line = tuple[int, list[str]]


def read_epanet(file: File, request: Request) -> Edges:
    sections = _sections(file.data.decode())
    if "CONDUITS" in sections:
        raise DataError("It is a SWMM model, and no EPANET one. Export its conduits as an edge list.")
    names = [cells[0] for kind in ("JUNCTIONS", "RESERVOIRS", "TANKS") for _, cells in sections[kind]]
    index = {name: at for at, name in enumerate(dict.fromkeys(names))}
    pipes, devices = sections["PIPES"], sections["PUMPS"] + sections["VALVES"]
    links = pipes + devices
    if not pipes:
        raise DataError("It is an EPANET model without [PIPES].")
    if short := [(row, " ".join(cells)) for row, cells in links if len(cells) < 4]:
        raise DataError(f"An EPANET link needs an id, two nodes and its measures, unlike {in_rows(short)}.")
    if unknown := [(row, end) for row, cells in links for end in cells[1:3] if end not in index]:
        raise DataError(f"The EPANET model has no junction, reservoir or tank {in_rows(unknown)}.")

    lengths = parse_numbers([cells[3] for _, cells in pipes], np.array([row for row, _ in pipes]), typed=True)
    if request.weights != "none":
        check_weights(lengths, lambda bad: in_rows((pipes[at][0], pipes[at][1][3]) for at in bad))
    if devices:
        file.notices.append(
            f"Pumps and valves have no length, so the {len(devices):,} here take that of the shortest pipe."
        )
    closed = [cells[0] for _, cells in pipes + sections["STATUS"] if cells[-1].upper() == "CLOSED"]
    if closed:
        file.notices.append(
            f"Kept {counted(len(closed), 'link')} that the model starts closed: "
            f"{listed(map(quoted, closed))}."
        )
    ends = np.array([[index[end] for end in cells[1:3]] for _, cells in links])
    # Water passes a check valve or a pump one way only.
    two_way = (
        [cells[-1].upper() != "CV" for _, cells in pipes]
        + [False] * len(sections["PUMPS"])
        + [True] * len(sections["VALVES"])
    )
    weights = np.append(lengths, np.full(len(devices), lengths.min()))
    drawn = [cells for _, cells in sections["COORDINATES"] if len(cells) > 2]
    places = places_of(
        [cells[0] for cells in drawn], [cells[1] for cells in drawn], [cells[2] for cells in drawn]
    )
    return Edges(
        "EPANET",
        list(index),
        ends[:, 0],
        ends[:, 1],
        weights,
        "length",
        two_way=np.array(two_way),
        places=places,
    )


def _sections(text: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = defaultdict(list)
    lines: list[Line] = []
    for row, line in enumerate(text.split("\n"), 1):
        line = line.partition(";")[0].strip()
        if heading := re.fullmatch(r"\[(\w+)\]", line):
            if heading[1].upper() == "END":
                break
            lines = sections[heading[1].upper()]
        elif cells := split_line(line, SPACES):
            lines.append((row, cells))
    return sections
