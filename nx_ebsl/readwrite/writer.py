"""Evidence to a file that reads back the same."""

import codecs
import csv
import json
import os
from contextlib import nullcontext
from typing import Any

import networkx as nx
import numpy as np

from .._common.types import Node
from ..algorithms._options import Options, ReadOptions, Unpack, shared_options
from ..evidence._attributes import read_edges
from ..evidence._edges import KINDS
from ._cells import all_plain_integers
from ._files import MAX_LINE, File, writing
from ._log import HEADER, LONE_NODE

__all__ = ["write_evidence"]

#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA = ("=", "+", "-", "@", "\t", "\r")


@shared_options
def write_evidence(
    G: nx.Graph,
    path: File,
    **options: Unpack[ReadOptions],
) -> None:
    """Write the evidence of `G` as CSV, from which `read_evidence` gets it back.

    Evidence, kinds and names are kept, at full precision; other attributes are not.
    An undirected edge is written in both directions.

    Parameters
    ----------
    G : NetworkX graph
        Its nodes are strings, numbers, or tuples of those.
    path : path or open file
        A name that ends in .gz or .bz2 is compressed. A file that is there already
        is replaced only once the new one is whole.

    Examples
    --------
    >>> import sys
    >>> ebsl.write_evidence(ebsl.from_ratings([("ann", "bo", 3, 0.5)]), sys.stdout)
    source,target,p,n,kind
    ann,bo,3.0,0.5,referral
    """
    checked = Options(**options)
    edges, functional = read_edges(G, checked.evidence, checked.kind, loops=True)
    names, types = zip(*map(_encode, G), strict=True) if len(G) else ((), ())
    # Types are spelled out unless the reader's own guess would be right.
    typed = set(types) - {"int" if all_plain_integers(names) else "str"}
    rows = [HEADER]
    rows += (
        [names[u], names[v], repr(p), repr(n), KINDS[is_functional], types[u], types[v]]
        for (u, v, p, n), is_functional in zip(edges, functional.tolist(), strict=True)
    )
    lone = np.setdiff1d(np.arange(len(G)), np.concatenate([edges.source, edges.target]))
    rows += ([names[i], "", "", "", LONE_NODE, types[i], ""] for i in lone)

    is_path = isinstance(path, str | os.PathLike)
    with writing(path) if is_path else nullcontext(path) as stream:  # type: ignore[arg-type]
        writer = csv.writer(_as_text(stream), lineterminator="\n")
        writer.writerows(rows if typed else (row[:5] for row in rows))


def _as_text(stream: Any) -> Any:
    try:
        stream.write("")
    except TypeError:
        return codecs.getwriter("utf-8")(stream)
    return stream


def _encode(node: Node) -> tuple[str, str]:
    """The text and the type that stand for a node."""
    value = _plain(node, node)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value), "int"
    if (
        isinstance(value, str)
        and value.isprintable()
        and value == value.strip() != ""
        and not value.startswith((*_FORMULA, "#", "%"))
    ):
        text, name = str(value), "str"
    else:
        text, name = json.dumps(value), "json"
    if len(text) > MAX_LINE // 5:  # a line has two names, whose quotes are doubled
        raise ValueError(
            f"node {text[:40]}... has a name of over {MAX_LINE // 5:,} characters"
        )
    return text, name


def _plain(value: Any, node: Node) -> Any:
    if isinstance(value, tuple):
        return [_plain(item, node) for item in value]
    if isinstance(value, np.integer | np.floating | np.bool_):
        value = value.item()
    if not isinstance(value, str | int | float | None) or value != value:
        raise ValueError(
            f"node {node!r} cannot be written so that it reads back: names must be "
            "strings, numbers, or tuples of those. Use nx.relabel_nodes"
        )
    return value
