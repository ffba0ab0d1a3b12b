"""GraphML, with nested graphs and with edges of both kinds in one graph."""

from typing import Any
from xml.etree.ElementTree import Element

from ..source import Source
from ..table import Table
from .graph import Edge, of_edges
from .xml_common import DeclaredAttributes, boolean, node_ids, root_of

#: The tags that we cannot read as edges, and what they are.
_UNREAD_TAGS = {"hyperedge": "hyperedges", "locator": "links to other files"}


def read(source: Source) -> Table:
    """The edges of the first graph of a GraphML file."""
    root = root_of(source)
    graphs = root.findall("graph")
    outer = graphs[0]

    keys = root.findall("key")
    edge_keys = [key for key in keys if key.get("for", "all") in ("edge", "all")]
    declared = DeclaredAttributes(keys, "attr.name", "attr.type")
    defaults = DeclaredAttributes(edge_keys, "attr.name", "attr.type").defaults

    edges = []
    for graph in outer.iter("graph"):  # the outer graph, and all that it holds
        usual_direction = graph.get("edgedefault", outer.get("edgedefault"))
        for element in graph.findall("edge"):
            data = defaults | _attributes_of(element, declared)
            both_ways = not _is_directed(element, usual_direction)
            ends = element.attrib
            edges.append(Edge(ends["source"], ends["target"], data, both_ways))

    table = of_edges(source.table, node_ids(outer), edges)
    _warn_of_unread_parts(table, graphs)
    return table


def _attributes_of(edge: Element, declared: DeclaredAttributes) -> dict[str, Any]:
    """The attributes that an edge gives itself."""
    data: dict[str, Any] = {}
    for entry in edge.findall("data"):
        data |= declared.read(entry.attrib["key"], entry.text)
        label = entry.findtext(".//EdgeLabel", "").strip()  # as yEd writes it
        if label:
            data["label"] = label
    return data


def _is_directed(edge: Element, usual_direction: str | None) -> bool:
    """Whether an edge is directed: by its own word, or else by its graph's."""
    if "directed" in edge.attrib:
        return boolean(edge.attrib["directed"])
    return usual_direction == "directed"


def _warn_of_unread_parts(table: Table, graphs: list[Element]) -> None:
    """Warn of further graphs, and of what the first one holds besides plain edges."""
    if len(graphs) > 1:
        message = f"only the first of {len(graphs)} graphs was read"
        table.warn(message, "save each by itself")
    for tag, what in _UNREAD_TAGS.items():
        if graphs[0].find(f".//{tag}") is not None:
            table.warn(f"its {what} were left out", "write them as plain edges")
