"""How large an input may be. docs/formats.md states the same figures."""

from datasets.messages import DataError

MAX_NODES = 10_000_000
MAX_EDGES = 100_000_000
MAX_OBSERVATIONS = 1_000_000
MAX_COLUMNS = 20_000
MAX_LINE_BYTES = 2**20

MAX_BYTES = 4 * 2**30
# Spreadsheets and marked-up graphs are parsed whole, at several times their size in memory.
MAX_DOCUMENT_BYTES = 2**30
MAX_SHEET_CELLS = 50_000_000

# Edge lists shrink about 4 times and sparse matrices some hundreds, so only a large result is suspect.
MAX_EXPANSION = 100
FREE_EXPANSION_BYTES = 128 * 2**20


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise DataError(f"It holds more than the limit of {limit:,} {what}.")
