"""GEXF, the format of Gephi. Its edges may change over time."""

from typing import Any
from xml.etree.ElementTree import Element

from ..._common.message import Term
from ...evidence._edges import KINDS
from .. import words
from ..source import Source
from ..table import Table
from .graph import Edge, of_edges
from .xml_common import DeclaredAttributes, node_ids, root_of

_DIRECTIONS = ("directed", "undirected", "mutual")
#: The XML attributes that say when something starts; and that it ends or recurs.
_START_FIELDS = ("start", "timestamp", "startopen")
_END_FIELDS = {"end", "endopen", "intervals", "timestamps"}
_LATEST = Term("log.latest()", "--latest")


def read(source: Source) -> Table:
    """The edges of a GEXF file. One whose evidence changes gives several rows."""
    graph = root_of(source).findall("graph")[0]
    declarations = graph.findall("attributes[@class='edge']/attribute")
    declared = DeclaredAttributes(declarations, "title", "type")
    declared.assume_number("weight")  # Gephi does not always declare it
    usual_direction = graph.get("defaultedgetype", "")

    edges = []
    changing_count = 0
    ending_count = 0
    for element in graph.iter("edge"):
        versions = _versions(element, declared)
        for data in versions:
            edges.append(_edge(element, data, usual_direction))
        if len(versions) > 1:
            changing_count += 1
        if _ends_or_recurs(element):
            ending_count += 1

    if any("weight" in edge.data for edge in edges):  # Gephi leaves out a weight of 1
        for edge in edges:
            edge.data.setdefault("weight", 1)

    table = of_edges(source.table, node_ids(graph), edges)
    _warn_of_changes(table, changing_count, ending_count)
    return table


def _edge(element: Element, data: dict[str, Any], usual_direction: str) -> Edge:
    """An edge with these attributes, and with the direction and kind of the element."""
    edge_type = element.get("type", "")
    direction = usual_direction
    if edge_type.lower() in _DIRECTIONS:
        direction = edge_type
    elif edge_type:
        # NetworkX puts any attribute called "type" where the direction belongs.
        data["type"] = edge_type

    # GEXF's kind tells parallel edges apart. It may also be one of our two kinds.
    relation = element.get("kind")
    if relation in KINDS:
        data.setdefault("kind", relation)
        relation = None

    both_ways = direction.lower() != "directed"
    ends = element.attrib
    return Edge(ends["source"], ends["target"], data, both_ways, relation)


def _versions(edge: Element, declared: DeclaredAttributes) -> list[dict[str, Any]]:
    """The attributes of an edge, once for each time that its evidence changes."""
    data = dict(declared.defaults)
    first_time = _first_time(edge)
    if first_time is not None:
        data["time"] = first_time
    if "label" in edge.attrib:
        data["label"] = edge.attrib["label"]

    changes_by_time: dict[str | None, dict[str, Any]] = {}
    for entry in edge.findall("attvalues/attvalue"):
        key = entry.get("for")
        if not key:  # as in GEXF 1.0
            key = entry.attrib["id"]
        attribute = declared.read(key, entry.get("value"))
        start = _start_of(entry)
        is_timed = start is not None or "end" in entry.attrib
        if is_timed and any(words.role_of(name) in words.VALUES for name in attribute):
            changes_by_time.setdefault(start, {}).update(attribute)
        else:
            data |= attribute
    _add_own_weight(edge, data)

    if not changes_by_time:
        return [data]
    versions = []
    for time, changes in changes_by_time.items():
        data = data | changes
        if time is not None:
            data["time"] = time
        versions.append(data)
    return versions


def _add_own_weight(edge: Element, data: dict[str, Any]) -> None:
    """Add the weight in the edge's tag. A declared weight that differs is kept too."""
    if "weight" not in edge.attrib:
        return
    weight = float(edge.attrib["weight"])
    declared_weight = data.get("weight", weight)
    data["weight"] = weight
    if declared_weight != weight:
        data["other weight"] = declared_weight


def _start_of(element: Element) -> str | None:
    """The time from which an element holds, if it gives one."""
    for field in _START_FIELDS:
        if element.get(field):
            return element.attrib[field]
    return None


def _first_time(edge: Element) -> str | None:
    """The start of an edge, or else of the first of its spells that has one."""
    for element in [edge, *edge.findall("spells/*")]:
        start = _start_of(element)
        if start is not None:
            return start
    return None


def _ends_or_recurs(edge: Element) -> bool:
    """Whether an edge or one of its values holds only for some time."""
    if len(edge.findall("spells/*")) > 1:
        return True
    return any(not _END_FIELDS.isdisjoint(element.attrib) for element in edge.iter())


def _warn_of_changes(table: Table, changing_count: int, ending_count: int) -> None:
    """Warn that edges change or end, since a log holds only lasting ratings."""
    if changing_count:
        table.warn(
            f"the evidence of {changing_count:,} edges changes over time, and each "
            "value was read as one more rating",
            "to keep only the last, use {}",
            _LATEST,
        )
    elif ending_count:
        table.warn(
            f"{ending_count:,} edges end or recur, but were read as lasting ratings",
            "export the time that you mean as a static graph",
        )
