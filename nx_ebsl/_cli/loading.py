"""The graph that the command's arguments name."""

import inspect
import io
import json
from argparse import Namespace
from dataclasses import replace
from typing import Any

import networkx as nx

from ..evidence._edges import FUNCTIONAL
from ..readwrite._delimited import Form, read_log
from ..readwrite._files import read_content
from ..readwrite._graph import build_graph
from ..readwrite._log import Meaning
from ..readwrite.examples import market_network
from .arguments import LOG_OPTIONS, suffix


def load(args: Namespace) -> tuple[nx.Graph, list[str]]:
    """The graph, and a line on how each file was understood."""
    if args.example or suffix(args.file) in _GRAPH_FORMATS:
        for name in (*LOG_OPTIONS, "ratings"):
            if getattr(args, name):
                raise ValueError(
                    f"--{name.replace('_', '-')} is only for a log of ratings"
                )
        if args.example:
            return market_network(), []
        format_name, reader = _GRAPH_FORMATS[suffix(args.file)]
        return _read_graph(args.file, format_name, reader), [
            f"{args.file}: {format_name}"
        ]
    if args.evidence:
        raise ValueError(
            "--evidence is only for a graph file; for a log, use --columns"
        )

    form = Form(
        args.columns,
        args.delimiter,
        args.header,
        args.skip,
        args.comments,
        args.encoding,
    )
    prefix = None if args.ratings else args.target_prefix
    logs = [
        read_log(args.file, form, Meaning(args.scale, args.kind, prefix, args.decimal))
    ]
    if args.ratings:
        meaning = Meaning(
            args.ratings_scale, FUNCTIONAL, args.target_prefix, args.decimal
        )
        logs.append(
            read_log(args.ratings, replace(form, columns=args.ratings_columns), meaning)
        )
    G = build_graph(logs, {"int": int, "str": str}.get(args.nodetype))
    return G, [f"{log.name}: {', '.join(log.notes)}" for log in logs]


def _read_graph(path: str, format_name: str, reader: Any) -> nx.Graph:
    content = read_content(path)
    try:
        G = reader(io.BytesIO(content if isinstance(content, bytes) else b""))
    except Exception as error:  # each parser fails in ways of its own
        raise ValueError(f"{path} is not valid {format_name}: {error!r}") from None
    # NetworkX leaves the defaults that the file declares to us.
    for *_, data in G.edges(data=True):
        for name, value in G.graph.get("edge_default", {}).items():
            data.setdefault(name, value)
    return G


def _read_node_link(stream: io.BytesIO) -> nx.Graph:
    data = json.load(stream)
    # Both the key in the file and the keyword for it changed in NetworkX 3.4.
    keyword = (
        "edges"
        if "edges" in inspect.signature(nx.node_link_graph).parameters
        else "link"
    )
    key = "edges" if "edges" in data else "links"
    return nx.node_link_graph(data, directed=True, **{keyword: key})


_GRAPH_FORMATS = {
    ".graphml": ("GraphML", nx.read_graphml),
    ".gexf": ("GEXF", nx.read_gexf),
    ".json": ("node-link JSON", _read_node_link),
}
