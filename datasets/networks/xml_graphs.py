"""GraphML and GEXF, streamed through a parser that refuses entities and fetches nothing."""

import io
import re
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, InputSource

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from datasets.messages import DataError
from datasets.networks.attributed_graph import AttributedGraph
from datasets.networks.edges import Edges, Request
from datasets.tables.opening import File

_SERIAL = re.compile(r"n?\d+(::n\d+)*")
# A DOCTYPE that only names its DTD. Without it, nothing is fetched and any entity is undefined.
_PLAIN_DOCTYPE = re.compile(rb"<!DOCTYPE[^<>\[]{0,1000}>")
_DURING = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")


class _Handler(ContentHandler):
    """Feeds a graph from whichever of the two formats the root element names."""

    def __init__(self) -> None:
        super().__init__()
        self.graph = AttributedGraph("")
        self.open: list[str] = []
        self.text: list[str] = []
        self.titles: dict[str, str] = {}
        self.key = ""
        self.for_edges = False
        self.directed: list[bool] = []  # The default of each open graph.
        self.nodes: list[int] = []  # The open nodes.
        self.changing: set[str] = set()  # The open edge's attributes that have had a dated value.
        self.node_titles: dict[str, str] = {}
        self.graphs = 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag, get = name.rpartition(":")[2], attrs.get
        row = self._locator.getLineNumber()  # type: ignore[attr-defined]
        if not self.open:
            if tag not in ("graphml", "gexf"):
                raise DataError(f"It is XML or HTML (<{tag[:40]}>), but neither GraphML nor GEXF.")
            self.graph.format = "GraphML" if tag == "graphml" else "GEXF"
        elif tag == "graph":
            self.graphs += len(self.open) == 1
            self.graph.groups.update(self.nodes[-1:])
            if self.graphs > 1:
                raise DataError("It holds several graphs. Save the one you want in a file of its own.")
            said = get("edgedefault") or get("defaultedgetype")
            self.directed.append(said == "directed" if said else any(self.directed[-1:]))
        elif tag == "node":
            self.nodes.append(len(self.graph.ids))
            self.graph.add_node(get("id"), get("label", ""), row)
        elif tag in ("position", "Geometry") and self.nodes:  # as Gephi and yEd draw a node
            for axis in "xy":
                self.graph.axes[axis].setdefault(self.nodes[-1], get(axis, ""))
        elif tag == "edge":
            said = get("directed") or get("type")
            one_way = said in ("true", "1", "directed") if said else any(self.directed[-1:])
            self.changing.clear()
            self.graph.add_edge(get("source"), get("target"), one_way, row)
            if weight := get("weight"):
                self.graph.set_value("weight", weight)
                self.graph.defaults.setdefault("weight", "1")  # GEXF leaves a weight of 1 unwritten.
        elif tag == "hyperedge":
            raise DataError(f"Row {row} holds a hyperedge, but an edge must join two nodes.")
        elif tag == "attributes":
            self.for_edges = get("class") == "edge"
        elif tag == "key" or (tag == "attribute" and self.for_edges):
            self.key = get("id", "")
            self.titles[self.key] = get("attr.name") or get("title") or self.key
            self.for_edges = tag == "attribute" or get("for", "all") in ("edge", "all")
            if (get("attr.type") or get("type") or "string") == "string":
                self.graph.worded.add(self.titles[self.key])
        elif tag == "attribute":
            self.node_titles[get("id", "")] = get("title", "")
        elif tag == "data":
            self.key = get("key", "")
        elif tag == "attvalue":
            self._read_attvalue(get("for") or get("id") or "", get("value", ""), any(map(get, _DURING)))
        self.open.append(tag)
        self.text.clear()

    def _read_attvalue(self, key: str, text: str, dated: bool) -> None:
        if self.open[-2:] == ["edge", "attvalues"]:
            title = "weight" if key == "weight" else self.titles.get(key, key)
            self.graph.set_value(title, text, further=dated and title in self.changing)
            self.changing.add(title)
        elif self.nodes:
            self.graph.describe_node(self.nodes[-1], self.node_titles.get(key, key), text)

    def characters(self, content: str) -> None:
        self.text.append(content)

    def endElement(self, name: str) -> None:
        tag = self.open.pop()
        if tag in ("node", "graph"):
            (self.nodes if tag == "node" else self.directed).pop()
        if tag not in ("data", "default", "NodeLabel"):
            return
        title, text = self.titles.get(self.key, self.key), "".join(self.text).strip()
        if tag == "default":
            if self.for_edges:
                self.graph.defaults[title] = text
        elif self.open[-1] == "edge":
            self.graph.set_value(title, text)
        elif self.nodes and text and "edge" not in self.open[-4:]:
            self.graph.describe_node(self.nodes[-1], title, text)
            named = tag == "data" and title.lower() == "name"
            labelled = tag == "NodeLabel" or title.lower() == "label"  # NodeLabel is yEd's.
            if named or (labelled and not self.graph.labels[self.nodes[-1]]):
                self.graph.labels[self.nodes[-1]] = text


def read_xml_graph(file: File, request: Request) -> Edges:
    handler, parser, source = _Handler(), create_parser(), InputSource()
    parser.setContentHandler(handler)
    data = _PLAIN_DOCTYPE.sub(lambda found: b"\n" * found[0].count(b"\n"), file.data.lstrip(), 1)
    # A character stream overrides the declared encoding, which is stale once the text is decoded.
    source.setCharacterStream(io.TextIOWrapper(io.BytesIO(data), "utf-8"))
    try:
        parser.parse(source)
    except DefusedXmlException:
        raise DataError(
            "It is XML that defines entities or refers to other files, which is refused."
        ) from None
    except SAXParseException as error:
        raise DataError(f"The XML is damaged in row {error.getLineNumber()}: {error.getMessage()}.") from None
    graph = handler.graph
    # Ids that someone chose are the names.
    graph.named_by_ids = graph.format == "GraphML" and not all(map(_SERIAL.fullmatch, graph.ids))
    return graph.edges(file, request)
