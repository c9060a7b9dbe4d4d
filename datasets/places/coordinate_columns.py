"""Which columns of a table place its rows."""

from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.roles import RoleFinder

AXES = {"longitude": words.LONGITUDE, "latitude": words.LATITUDE, "x": words.EAST, "y": words.NORTH}
_QUALIFIERS = frozenset(
    {"gps", "geo", "decimal", "deg", "degrees", "dd", "wgs", "84", "coord", "coordinate", "coordinates"}
    | {"centroid", "utm", "m", "km", "pos", "position", "point", "home", "residence", "e", "n", "x", "y"}
)


def axis_of(name: str) -> str | None:
    return next((axis for axis, own in AXES.items() if headers.means(name, own, _QUALIFIERS)), None)


def find_coordinates(found: RoleFinder) -> tuple[str, str] | None:
    """The two roles that hold the places, east before north, if the table has any."""
    pairs = [("longitude", "latitude"), ("x", "y")]
    for pair in [pair for pair in pairs if pair[0] in found or pair[1] in found] or pairs:
        fitting = {
            axis: [one for one in found.free if axis_of(one.name) == axis and one.values] for axis in pair
        }
        if all(axis in found or (fitting[axis] and found.is_open(axis)) for axis in pair):
            for axis in pair:
                found.take(axis, fitting[axis])
            return pair if pair[0] in found and pair[1] in found else None
    return None


def coordinate_names(found: RoleFinder, pair: tuple[str, str]) -> list[str]:
    """Names for the rows of a table in which nothing but the coordinates tells places apart."""
    first, second = (found.table.texts(index) for index in sorted(found[axis].index for axis in pair))
    return [f"{one} {two}".strip() for one, two in zip(first, second, strict=True)]
