"""Text that other programs write, which the table reader alone would take for a different network."""

import re

from datasets.messages import DataError
from datasets.tables.opening import File

COMMENTS = rb"(?:\s*+[#%].*+)*+\s*+"
_OPENING_BYTES = 2**16
_UNREAD = {
    "Graphviz": COMMENTS + rb"(?:/\*(?s:.*?)\*/\s*+|//.*+\s*+)*+(strict\s+)?(di)?graph\b[^,;\t\n]*\{",
    "UCINET": COMMENTS + rb"dl\s+n\s*=",
    "LEDA": COMMENTS + rb"LEDA\.GRAPH",
    "GDF": COMMENTS + rb"nodedef>",
    "DIMACS": rb"(?:c\b.*+\n)*+p [a-z]{2,4} \d+ \d+\s+[acen]\s",
    "TGF": rb"(?:\d++ [^\d\n].*+\n)++#\n\d+ \d",
    "networkx's adjacency list": rb"#.*\n# GMT .*\n#",
}
_TUPLES = re.compile(COMMENTS + rb"\([^()\n]*\)[ \t,;]\(")
_ATTRIBUTES = re.compile(rb"([ \t,;])\{((?:'.*)?)\}[ \t]*$", re.MULTILINE)
_NUMERIC_ATTRIBUTE = re.compile(rb"'([^'\n]+)': (?:np\.\w+\()?([-+.\d][^,)}]*|nan|inf)")


def refuse_unread(file: File) -> None:
    opening = file.data[:_OPENING_BYTES]
    found = [name for name, pattern in _UNREAD.items() if re.match(pattern, opening, re.IGNORECASE)]
    if found or file.suffix == ".lgl" or _is_lgl(opening):
        raise DataError(
            f"It is in {[*found, 'LGL'][0]} format, which is not read. Export an edge list or GraphML."
        )


def _is_lgl(text: bytes) -> bool:
    """LGL puts each node in what looks like a comment, above its neighbours."""
    if not re.match(rb"(?:# \S++\n(?:[^#\s]\S*+(?: [-+.\de]++)?\n)++){2}", text):
        return False
    return not set(re.findall(rb"(?m)^# (\S+)$", text)).isdisjoint(re.findall(rb"(?m)^[^#\s]\S*", text))


def unwrap_networkx(file: File) -> tuple[str, ...]:
    """Make a plain table of `(0, 1) (1, 1) {'weight': 2}`, as `write_edgelist` writes; return its header."""
    first = re.match(COMMENTS + rb"(.*)", file.data[:_OPENING_BYTES])
    header: tuple[str, ...] = ()
    if first and _ATTRIBUTES.search(first[1]):
        keys = list(dict.fromkeys(found[1] for found in _NUMERIC_ATTRIBUTE.finditer(file.data)))[:100]

        def values(attributes: re.Match[bytes]) -> bytes:
            found = dict(_NUMERIC_ATTRIBUTE.findall(attributes[2]))
            return b"".join(attributes[1] + found.get(key, b'""') for key in keys)

        file.data = _ATTRIBUTES.sub(values, file.data)
        header = ("source", "target", *(key.decode() for key in keys))
    if _TUPLES.match(file.data[:_OPENING_BYTES]):
        file.data = re.sub(rb'\([^()"\n]*\)', rb'"\g<0>"', file.data)
    return header
