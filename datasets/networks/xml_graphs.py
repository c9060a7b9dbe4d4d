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

_SERIAL = re.compile(r"n?\d+")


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
        self.directed = False
        self.graphs = 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag, get = name.rpartition(":")[2], attrs.get
        row = self._locator.getLineNumber()  # type: ignore[attr-defined]
        if not self.open:
            if tag not in ("graphml", "gexf"):
                raise DataError(f"It is XML or HTML (<{tag[:40]}>), but neither GraphML nor GEXF.")
            self.graph.format = "GraphML" if tag == "graphml" else "GEXF"
        elif tag == "graph" and len(self.open) == 1:
            self.graphs += 1
            if self.graphs > 1:
                raise DataError("It holds several graphs. Save the one you want in a file of its own.")
            self.directed = (get("edgedefault") or get("defaultedgetype")) == "directed"
        elif tag == "node":
            self.graph.add_node(get("id"), get("label", ""), row)
        elif tag == "edge":
            said = get("directed") or get("type")
            one_way = said in ("true", "1", "directed") if said else self.directed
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
        elif tag == "data":
            self.key = get("key", "")
        elif tag == "attvalue" and self.open[-2:] == ["edge", "attvalues"]:
            key = get("for") or get("id") or ""
            self.graph.set_value(self.titles.get(key, key), get("value", ""))
        self.open.append(tag)
        self.text.clear()

    def characters(self, content: str) -> None:
        self.text.append(content)

    def endElement(self, name: str) -> None:
        tag = self.open.pop()
        if tag not in ("data", "default", "NodeLabel"):
            return
        title, text = self.titles.get(self.key, self.key), "".join(self.text).strip()
        if tag == "default":
            if self.for_edges:
                self.graph.defaults[title] = text
        elif self.open[-1] == "edge":
            self.graph.set_value(title, text)
        elif "node" in self.open and text:
            named = tag == "data" and title.lower() == "name"
            labelled = tag == "NodeLabel" or title.lower() == "label"  # NodeLabel is yEd's.
            if named or (labelled and not self.graph.labels[-1]):
                self.graph.labels[-1] = text


def read_xml_graph(file: File, request: Request) -> Edges:
    handler, parser, source = _Handler(), create_parser(), InputSource()
    parser.setContentHandler(handler)
    # A character stream overrides the declared encoding, which is stale once the text is decoded.
    source.setCharacterStream(io.TextIOWrapper(io.BytesIO(file.data.lstrip()), "utf-8"))
    try:
        parser.parse(source)
    except DefusedXmlException:
        raise DataError(
            "It is XML that defines entities or refers to other files, which is refused."
        ) from None
    except SAXParseException as error:
        raise DataError(f"The XML is damaged in row {error.getLineNumber()}: {error.getMessage()}.") from None
    graph = handler.graph
    if graph.format == "GraphML" and not all(map(_SERIAL.fullmatch, graph.ids)):
        graph.labels = [""] * len(graph.ids)  # Ids that someone chose are the names.
    return graph.edges(file, request)
