"""GraphML and GEXF. NetworkX's readers drop nested graphs, and merge mixed edges."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from ..._common.message import Term
from ...evidence._edges import KINDS
from .. import words
from ..source import Source
from ..table import Table
from .graph import Edge, of_edges

_TYPES: dict[str, Any] = dict.fromkeys(["int", "integer", "long", "short", "byte"], int)
_TYPES |= dict.fromkeys(["float", "double", "bigdecimal", "biginteger"], float)
_TYPES["boolean"] = lambda text: words.TRUTH[text.strip().lower()]
_LATEST = Term("log.latest()", "--latest")


def _root(source: Source) -> Element:
    """The document, in the encoding that it declares, and without its namespaces."""
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", source.start)
    if declared and source.encoding == "utf-8" and not source.is_text:
        source.encoding = declared[1]
    text = source.text(b"<=").lstrip()
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which could exhaust the memory")
    root = fromstring(re.sub(r"^<\?xml.*?\?>", "", text))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.find("graph") is None:
        raise ValueError("it holds no graph")
    return root


class _Attributes:
    """The attributes that a file declares for its edges."""

    def __init__(self, keys: list[Element], name: str, kind: str) -> None:
        self.names = {x.attrib["id"]: x.get(name, x.attrib["id"]) for x in keys}
        self.types = {x.attrib["id"]: _TYPES.get(x.get(kind, ""), str) for x in keys}
        self.defaults: dict[str, Any] = {}
        for key in keys:
            self.defaults |= self.read(key.attrib["id"], key.findtext("default"))

    def read(self, key: str, text: str | None) -> dict[str, Any]:
        if key not in self.names:
            raise ValueError(f"the attribute {key!r} is not declared")
        return {self.names[key]: self.types[key](text)} if text and text.strip() else {}


def read_graphml(source: Source) -> Table:
    root = _root(source)
    first, *others = root.findall("graph")
    keys = root.findall("key")
    known = _Attributes(keys, "attr.name", "attr.type")
    ours = [x for x in keys if x.get("for", "all") in ("edge", "all")]
    defaults = _Attributes(ours, "attr.name", "attr.type").defaults
    edges = []
    for graph in first.iter("graph"):
        usual = str(graph.get("edgedefault", first.get("edgedefault")) == "directed")
        for edge in graph.findall("edge"):
            data = dict(defaults)
            for x in edge.findall("data"):
                data |= known.read(x.attrib["key"], x.text)
                if label := x.findtext(".//EdgeLabel", "").strip():  # as yEd writes
                    data["label"] = label
            directed = _TYPES["boolean"](edge.get("directed", usual))
            edges.append(Edge(*_ends(edge), data, not directed))
    nodes = (x.attrib["id"] for x in first.iter("node"))
    table = of_edges(source.table, nodes, edges)
    if others:
        message = f"only the first of {len(others) + 1} graphs was read"
        table.doubt(message, "save each by itself")
    for tag, what in (("hyperedge", "hyperedges"), ("locator", "links to other files")):
        if first.find(f".//{tag}") is not None:
            table.doubt(f"its {what} were left out", "write them as plain edges")
    return table


def _ends(edge: Element) -> tuple[str, str]:
    return edge.attrib["source"], edge.attrib["target"]


def read_gexf(source: Source) -> Table:
    graph = _root(source).findall("graph")[0]
    keys = graph.findall("attributes[@class='edge']/attribute")
    known = _Attributes(keys, "title", "type")
    known.names.setdefault("weight", "weight")  # which Gephi does not always declare
    known.types.setdefault("weight", float)
    edges, changing, ending = [], 0, 0
    for edge in graph.iter("edge"):
        # NetworkX puts any attribute called "type" where the direction belongs.
        word, kind = edge.get("type", ""), edge.get("kind")
        is_direction = word.lower() in ("directed", "undirected", "mutual")
        direction = word if is_direction else graph.get("defaultedgetype", "")
        both = direction.lower() != "directed"
        versions = list(_versions(edge, known))
        for data in versions:
            if word and not is_direction:
                data["type"] = word
            if kind in KINDS and "kind" not in data:
                data["kind"] = kind
            edges.append(
                Edge(*_ends(edge), data, both, None if kind in KINDS else kind)
            )
        changing += len(versions) > 1
        spans = {"end", "endopen", "intervals", "timestamps"}
        ending += len(edge.findall("spells/*")) > 1 or any(
            spans & set(x.attrib) for x in edge.iter()
        )
    if any("weight" in x.data for x in edges):  # Gephi leaves out a weight of 1
        for x in edges:
            x.data.setdefault("weight", 1)
    nodes = (x.attrib["id"] for x in graph.iter("node"))
    table = of_edges(source.table, nodes, edges)
    if changing:
        message = f"the evidence of {changing:,} edges changes over time, and each "
        message += "value was read as one more rating"
        table.doubt(message, "to keep only the last, use {}", _LATEST)
    elif ending:
        message = f"{ending:,} edges end or recur, but were read as lasting ratings"
        table.doubt(message, "export the time that you mean as a static graph")
    return table


def _versions(edge: Element, known: _Attributes) -> Iterator[dict[str, Any]]:
    """The attributes of a GEXF edge, once for each time that its evidence changes."""

    def start(x: Element) -> str | None:
        return x.get("start") or x.get("timestamp") or x.get("startopen")

    data = dict(known.defaults)
    if time := next(filter(None, map(start, [edge, *edge.findall("spells/*")])), None):
        data["time"] = time
    data |= {x: edge.attrib[x] for x in ("label",) if x in edge.attrib}
    own = {"weight": float(edge.attrib["weight"])} if "weight" in edge.attrib else {}
    changes: dict[Any, dict[str, Any]] = {}
    for x in edge.findall("attvalues/attvalue"):
        value = known.read(x.get("for") or x.attrib["id"], x.get("value"))
        is_timed = start(x) or "end" in x.attrib
        if is_timed and not set(map(words.role_of, value)).isdisjoint(words.VALUES):
            changes.setdefault(start(x), {}).update(value)
        else:
            data |= value
    if own and data.get("weight", own["weight"]) != own["weight"]:
        own["other weight"] = data["weight"]
    data |= own
    for time, change in changes.items() or [(None, {})]:
        data = data | change | ({"time": time} if time else {})
        yield data
