"""Evidence to a file that reads back the same."""

import codecs
import csv
import json
import os
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.options import Unpack
from .._common.types import Node
from .._reading.source import MAX_LINE, File
from .._reading.words import LONE_NODE
from ..evidence import _times
from ..evidence._cells import as_integers
from ..evidence._edges import KINDS
from ..log import _convert
from ..log._state import LogState
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._settings import OF_THE_RULE, RatingSettings
from ..model._snapshot import Snapshot
from ._files import FORMULA, writing

__all__ = ["write_evidence"]

_FIRST, _TYPES = ["source", "target", "p", "n", "kind"], ["source_type", "target_type"]


@takes_model(ignores=OF_THE_RULE)
def write_evidence(G: Ratings, path: File, **settings: Unpack[RatingSettings]) -> None:
    """Write the evidence of `G` as CSV, from which `read_evidence` gets it back.

    Evidence, kinds, topics and names are kept, at full precision; other attributes are
    not. An undirected edge is written in both directions. A log keeps its rows and
    times. Of a model, the ratings that it selects are written, and not its settings.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        Its nodes are strings, numbers, or tuples of those.
    path : path or open file
        A name that ends in .gz or .bz2 is compressed. A file that is there already
        is replaced only once the new one is whole.

    Other Parameters
    ----------------
    **settings
        Those of `TrustModel` that choose the ratings: ``evidence``, ``kind``,
        ``topic``, ``until``, ``latest``, ``half_life`` and ``count_once``.

    Raises
    ------
    ValueError
        If a node's name cannot be written so that it reads back.

    See Also
    --------
    read_evidence : Read a file into a graph.
    read_log : Read a file into a log.

    Notes
    -----
    The file is UTF-8, and is compressed for ``.gz`` and ``.bz2``. A file that is there
    is replaced only once the new one is whole. This is format 1, which every later
    release will read::

        source,target,p,n,kind,source_type,target_type
        7,P,10.0,90.0,functional,int,str
        8,,,,node,int,

    A row of the kind ``node`` names a node without edges. The type columns appear only
    if the reader's own guess would be wrong. A type is ``int``, ``str`` or ``json``.
    JSON holds floats, tuples (as arrays), and strings that are empty, padded or
    unprintable, or that start like a comment or a formula.

    A log with times is written in format 2. After ``kind`` comes a column ``time``, in
    ISO form and UTC to the microsecond, or ``counter`` for plain numbers.

    With topics, a column ``topic`` follows. One that is no plain text is a JSON string.

    Examples
    --------
    >>> import sys
    >>> ebsl.write_evidence(ebsl.from_ratings([("ann", "bo", 3, 0.5)]), sys.stdout)
    source,target,p,n,kind
    ann,bo,3.0,0.5,referral
    """
    log = _rows_of(snapshot_of(G, **settings))
    nodes, edges, functional = log.nodes, log.edges, log.functional
    clock = log.known_times if log.is_timed else None
    names, types = zip(*map(_encode, nodes), strict=True) if nodes else ((), ())
    # Types are spelled out unless the reader's own guess would be right.
    typed = bool(set(types) - {"int" if as_integers(names) else "str"})
    time = [] if clock is None else ["time" if clock.dated else "counter"]
    more = time + ["topic"] * (log.topics is not None)

    def row(i: int, u: int, v: int, p: float, n: float) -> list[str]:
        when = [] if clock is None else [_written(float(clock.ticks[i]), clock.dated)]
        when += [] if log.topics is None else [_topic(log.topics[i])]
        main = [names[u], names[v], repr(p), repr(n), KINDS[int(functional[i])]]
        return main + when + [types[u], types[v]] * typed

    lone = np.setdiff1d(np.arange(len(nodes)), np.r_[edges.source, edges.target])
    blank = ["", "", "", LONE_NODE] + [""] * len(more)
    rows = chain(
        [_FIRST + more + _TYPES * typed],
        (row(i, *edge) for i, edge in enumerate(edges)),
        ([names[i], *blank, *[types[i], ""] * typed] for i in lone),
    )

    is_path = isinstance(path, str | os.PathLike)
    with writing(path) if is_path else nullcontext(path) as stream:  # type: ignore[arg-type]
        csv.writer(_as_text(stream), lineterminator="\n").writerows(rows)


def _rows_of(model: Snapshot) -> LogState:
    """The single ratings where those are known, and else the edges of the graph."""
    data, choice = model.data, model.settings
    if choice.count_once:
        return data.totals(choice)
    if choice.needs_rows or data.is_log:
        return data.rows(choice)
    if isinstance(data.source, LogState) and data.source.is_timed:
        warn(
            "evidence= and kind= apply to a log's totals, so its times are not "
            "written; to keep them, change the rows of log.to_pandas() instead"
        )
    log = _convert.of_graph(*model.graph)
    return LogState(log.nodes, [replace(x, times=None) for x in log.chunks], log.origin)


def _is_plain(text: str) -> bool:
    return text.isprintable() and text == text.strip() and not FORMULA.search(text)


def _topic(text: str) -> str:
    return text if _is_plain(text) and text[:1] != '"' else _as_json(text)


def _as_json(value: Any) -> str:
    """JSON, escaped wherever a spreadsheet might see the start of a formula."""
    return json.dumps(value).replace(";", "\\u003b").replace(" =", " \\u003d")


def _written(tick: float, dated: bool) -> str:
    if np.isnan(tick):
        return ""
    time = _times.shown(tick, dated)
    return time.isoformat() if dated else repr(time)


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
    if isinstance(value, str) and _is_plain(value) and value[:1] not in ("", "#", "%"):
        text, name = str(value), "str"
    else:
        text, name = _as_json(value), "json"
    if len(text) > MAX_LINE // 5:  # a line has two names, whose quotes are doubled
        raise ValueError(
            f"node {text[:40]}... has a name of over {MAX_LINE // 5:,} characters"
        )
    return text, name


def _plain(value: Any, node: Node) -> Any:
    if isinstance(value, tuple):
        return [_plain(item, node) for item in value]
    if isinstance(value, str):  # the text itself, also of an Enum that prints its name
        return str.__str__(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, np.integer | np.floating | np.bool_):
        value = value.item()
    if not isinstance(value, str | int | float | None) or value != value:
        raise ValueError(
            f"node {node!r} cannot be written so that it reads back: names must be "
            "strings, numbers, or tuples of those. Use nx.relabel_nodes"
        )
    return value
