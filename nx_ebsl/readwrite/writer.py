"""Evidence to a file that reads back the same."""

import codecs
import csv
import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._common.errors import warn
from .._common.options import Unpack
from .._reading.source import File
from ..log import _convert
from ..log._origin import ASKS_FOR_OUTCOMES
from ..log._state import LogState
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import OF_THE_RULE, RatingSettings
from ..model._snapshot import Snapshot
from ._files import writing
from ._our_format import table_rows

__all__ = ["write_evidence"]


@takes_model(ignores=OF_THE_RULE)
def write_evidence(G: Ratings, path: File, **settings: Unpack[RatingSettings]) -> None:
    """Write the evidence of `G` as CSV, from which `read_evidence` gets it back.

    Evidence, kinds, topics and names are kept, at full precision; other attributes are
    not. An undirected edge is written in both directions. A log keeps its rows,
    times and outcomes. For a model, the ratings that it selects are written, but not
    its settings.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        Its nodes are strings, numbers, or tuples of those.
    path : path or open file
        A name that ends in .gz or .bz2 is compressed. An existing file is replaced only
        after the new one is completely written.

    Other Parameters
    ----------------
    **settings
        The settings of `TrustModel` that select the ratings: ``evidence``, ``kind``,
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
    The file is UTF-8, and is compressed for ``.gz`` and ``.bz2``. An existing file is
    replaced only after the new one is completely written. This is format 1, which every
    later release will read::

        source,target,p,n,kind,source_type,target_type
        7,P,10.0,90.0,functional,int,str
        8,,,,node,int,

    A row of the kind ``node`` names a node without edges. The type columns appear only
    if the reader's own guess would be wrong. A type is ``int``, ``str`` or ``json``.
    JSON holds floats, tuples (as arrays), and strings that are empty, padded or
    unprintable, or that start like a comment or a formula.

    A log with times is written in format 2. After ``kind`` comes a column ``time``, in
    ISO form and UTC to the microsecond, or ``counter`` for plain numbers.

    With topics, a column ``topic`` follows. A topic that is not plain text is written
    as a JSON string.

    With outcomes, ``ebsl_outcome`` follows. It holds a number, a plain text, or a JSON
    string. For stars, ``ebsl_worst`` and ``ebsl_best`` give their scale. For a graph,
    outcomes are written only if it came from a log that has them.

    Examples
    --------
    >>> import sys
    >>> ebsl.write_evidence(ebsl.from_ratings([("ann", "bo", 3, 0.5)]), sys.stdout)
    source,target,p,n,kind
    ann,bo,3.0,0.5,referral
    """
    rows = table_rows(_log_to_write(snapshot_of(G, **settings)))
    if isinstance(path, str | os.PathLike):
        with writing(path) as stream:
            _write(rows, stream)
    else:
        _write(rows, _as_text_stream(path))


def _log_to_write(snapshot: Snapshot) -> LogState:
    """The single ratings where those are known, and else the edges of the graph."""
    data = snapshot.data
    settings = snapshot.settings
    if settings.count_once:
        if _has_outcomes(snapshot):
            return _convert.counted_once_by_outcome(data.rows(settings))
        return data.totals(settings)
    if settings.needs_rows or data.is_log:
        return data.rows(settings)
    if isinstance(data.source, LogState) and data.source.is_timed:
        warn(
            "evidence= and kind= apply to a log's totals, so its times are not "
            "written; to keep them, change the rows of log.to_pandas() instead"
        )
    log = _convert.of_graph(*snapshot.graph)
    timeless = [replace(chunk, times=None) for chunk in log.chunks]
    return LogState(log.nodes, timeless, log.origin)


def _has_outcomes(snapshot: Snapshot) -> bool:
    """Whether the ratings have outcomes that are to be written."""
    source = snapshot.data.source
    if isinstance(source, LogState):
        return source.outcomes is not None
    return bool(source.graph.get(ASKS_FOR_OUTCOMES))


def _write(rows: Iterable[list[str]], stream: Any) -> None:
    """Write rows as CSV, with the same line ends on every system."""
    csv.writer(stream, lineterminator="\n").writerows(rows)


def _as_text_stream(stream: Any) -> Any:
    """The stream itself if it takes text, and else one that gives it UTF-8."""
    try:
        stream.write("")
    except TypeError:
        return codecs.getwriter("utf-8")(stream)
    return stream
