"""Matrix Market files. They go through the shared splitter, so that a bad entry is named by its row."""

import numpy as np
import pyarrow as pa

from datasets import limits
from datasets.messages import DataError, in_rows, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.matrix import matrix_edges
from datasets.tables.cells import SPACES, Cells, split_text
from datasets.tables.numbers import parse_numbers
from datasets.tables.opening import File


def read_matrix_market(file: File, request: Request) -> Edges:
    banner = file.data[:1000].decode(errors="ignore").strip().split("\n")[0].lower().split()
    if not {"complex", "hermitian", "skew-symmetric"}.isdisjoint(banner):
        raise DataError(f"A network needs real, positive weights, but it is {quoted(' '.join(banner[1:]))}.")
    cells = split_text(file.data, SPACES)
    dense, symmetric = "array" in banner, "symmetric" in banner
    sizes = cells.head(1)[0] if len(cells) else []
    if len(sizes) != 3 - dense or not all(size.isdecimal() and len(size) < 19 for size in sizes):
        raise DataError("The Matrix Market size line (rows, columns, entries) is missing or damaged.")
    nodes, cells = int(sizes[0]), cells.after(1)
    if nodes != int(sizes[1]):
        raise DataError(f"A network's matrix is square, but this one is {nodes} by {sizes[1]}.")
    limits.check_limit(nodes, limits.MAX_NODES, "nodes")
    expected = int(sizes[2]) if not dense else nodes * (nodes + 1) // 2 if symmetric else nodes**2
    if len(cells) != expected:
        raise DataError(f"It announces {expected:,} entries but holds {len(cells):,}: it may be cut short.")

    if not dense:
        sources, targets = (node_numbers(cells.column(index), cells.rows, nodes) for index in (0, 1))
    else:  # Dense entries run down the columns.
        targets, sources = np.triu_indices(nodes) if symmetric else np.divmod(np.arange(expected), nodes)
    weighted = "pattern" not in banner and request.weights != "none"
    weights = (
        _entries(cells, 0 if dense else 2, file, weighted) if "pattern" not in banner else np.ones(expected)
    )
    present = weights != 0
    names = [str(number) for number in range(1, nodes + 1)]
    entries = sources[present], targets[present], weights[present]
    return (
        Edges("Matrix Market", names, *entries, two_way=True)
        if symmetric
        else matrix_edges("Matrix Market", names, *entries)
    )


def _entries(cells: Cells, index: int, file: File, weighted: bool) -> np.ndarray:
    texts = cells.column(index)
    values = parse_numbers(texts, cells.rows, file.decimal, typed=True)
    bad = np.flatnonzero(~(values >= 0) if weighted else np.isnan(values))
    if len(bad):
        shown = in_rows(((cells.rows[i], texts[i].as_py()) for i in bad), len(bad))
        raise DataError(f"A matrix holds numbers above 0, and 0 for no edge, unlike {shown}.")
    return values


def node_numbers(texts: pa.ChunkedArray, rows: np.ndarray, nodes: int) -> np.ndarray:
    """Indices from cells that number the nodes from 1."""
    numbers = parse_numbers(texts, rows, ".")
    bad = np.flatnonzero(~((numbers >= 1) & (numbers <= nodes) & (np.floor(numbers) == numbers)))
    if len(bad):
        shown = in_rows(((rows[i], texts[i].as_py()) for i in bad), len(bad))
        raise DataError(f"Its nodes are numbered from 1 to {nodes:,}, unlike {shown}.")
    return numbers.astype(np.int64) - 1
