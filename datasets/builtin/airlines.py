"""The world airline network, weighted by the expected wait for an infected passenger."""

import csv
from collections import defaultdict
from importlib.resources import files
from numbers import Real
from statistics import fmean

import numpy as np

from datasets.builtin.downloads import RawFile
from datasets.builtin.recipe import BuiltIn, Coordinates, Table1
from engine import Network
from engine.errors import InputError

_FOLDER = (
    "https://raw.githubusercontent.com/jpatokal/openflights/5a0360255a5a2ff2b9f1e9cb199716da68a8a33f/data"
)
ROUTES = RawFile(f"{_FOLDER}/routes.dat", "bd373706238134f619c624c606dccc74c05c2582a977c489c81de501735f2390")
AIRPORTS = RawFile(
    f"{_FOLDER}/airports.dat", "9387cdb38df5bd664da823f8ccb69fdd9b33a1888f5b7cca09c34a3cd9ff59f9"
)

# The paper prints 0.05, which makes 99% of the weights 1 and fits none of its own figures.
THETA = 0.005
OCCUPANCY = 0.7
MIN_SEATS = 20


def build_weighted(theta: float = THETA) -> Network:
    if not isinstance(theta, Real) or not 1e-12 <= theta <= 1:
        raise InputError(f"theta is the infected share of a city, from 1e-12 to 1, not {theta}.")
    seats = _seat_network()
    days = np.rint(-1 / np.expm1(-OCCUPANCY * seats.weights * theta))
    return Network(seats.names, seats.sources, seats.targets, days, time_unit=1)


def build_unweighted() -> Network:
    seats = _seat_network()
    return Network(seats.names, seats.sources, seats.targets, time_unit=1)


def _seat_network() -> Network:
    """Daily seats, averaged over both directions, on the giant component of the 2-core."""
    both_ways: dict[tuple[str, str], float] = defaultdict(float)
    for (origin, destination), seats in _daily_seats().items():
        if seats >= MIN_SEATS:
            both_ways[min(origin, destination), max(origin, destination)] += seats / 2
    network = Network.from_edges([(*pair, seats) for pair, seats in sorted(both_ways.items())])
    core = np.flatnonzero(np.array(network.to_igraph().coreness()) >= 2)
    return network.subnetwork(core).largest_component()


def _daily_seats() -> dict[tuple[str, str], float]:
    table = files(__package__).joinpath("aircraft_seats.csv").read_text(encoding="utf-8")
    capacity = {row["code"]: float(row["seats"]) for row in csv.DictReader(table.splitlines())}
    seats: dict[tuple[str, str], float] = defaultdict(float)
    for _, _, origin, _, destination, *_, equipment in _rows(ROUTES):
        if aircraft := equipment.split():
            seats[origin, destination] += fmean(capacity[code] for code in aircraft)
    return seats


def _rows(file: RawFile) -> list[list[str]]:
    return list(csv.reader(file.read().decode("utf-8").splitlines()))


def _coordinates() -> Coordinates:
    return {row[4]: (float(row[7]), float(row[6])) for row in _rows(AIRPORTS) if row[4] != r"\N"}


_CREDIT = "Routes and airports from OpenFlights, under the ODbL. Seats per aircraft are model-estimated."

# The paper's Table 1 swaps the mean distances of the two networks; here each has its own.
WEIGHTED = BuiltIn(
    title="World airlines",
    description="Airports joined by flights. A delay is the expected days until an infected passenger flies.",
    credit=_CREDIT,
    build=build_weighted,
    paper=Table1(2258, 17695, 15.67, 6.94, 0.65),
    parameters=("theta",),
    downloads=True,
    coordinates=_coordinates,
)
UNWEIGHTED = BuiltIn(
    title="World airlines, unweighted",
    description="Airports joined by flights. Every delay is 1.",
    credit=_CREDIT,
    build=build_unweighted,
    paper=Table1(2258, 17695, 15.67, 3.56, 0.65),
    parameters=(),
    downloads=True,
    coordinates=_coordinates,
)
