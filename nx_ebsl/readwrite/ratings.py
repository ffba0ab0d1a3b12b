"""Graphs from logs of ratings or evidence, in files or in memory."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import networkx as nx

from .._common.types import Node
from ._cells import is_empty
from ._columns import Columns, Row, Unclear, find_roles, is_header, sample_of
from ._delimited import Form, read_log
from ._files import File
from ._graph import build_graph
from ._log import Log, Meaning

__all__ = ["from_ratings", "read_evidence"]


def read_evidence(
    path: File,
    *,
    columns: Columns = None,
    scale: tuple[float, float] | None = None,
    kind: str | None = None,
    nodetype: Callable[[Any], Node] | None = None,
    target_prefix: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip: int = 0,
    comments: str | None = None,
    encoding: str | None = None,
) -> nx.DiGraph:
    """Read a trust network from a log of ratings or evidence.

    A row is ``source, target`` (one positive observation), ``source, target,
    rating`` (signed) or ``source, target, p, n``, with an optional ``kind``.
    Repeated rows add up, and other columns are ignored. The layout is detected;
    where it is ambiguous, the error names the argument that settles it.

    Parameters
    ----------
    path : path, open file, or "-" for standard input
        It may be compressed with gzip or bzip2.
    columns : list or dict, optional
        Names, or numbers from 0, in one of the three orders above; or a dict to
        those from "source", "target", "rating", "p", "n" and "kind".
    scale : (low, high), optional
        Read ratings as stars. Each is one unit of evidence: all negative at `low`,
        all positive at `high`, and shared in between.
    kind : {"referral", "functional"}, optional
        The kind of every edge. By default the ``kind`` column, or else referral.
    nodetype : function, optional
        Applied to each name. By default names become `int` if all are plain
        integers, and else stay as typed, less surrounding spaces.
    target_prefix : str, optional
        Put before the targets of functional edges, so that "film 7" is not user 7.
    delimiter : str, optional
        One character; a space stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
    header : bool, optional
        Whether there is a header.
    skip : int, default 0
        Lines to pass over at the top.
    comments : str, optional
        The characters that start a comment line. By default # and %, and such a
        line that would also be a valid row is an error.
    encoding : str, optional

    Returns
    -------
    DiGraph, or MultiDiGraph if some pair has both kinds of edge
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    Raises
    ------
    ValueError
        For a bad cell, with its file, line and value; for an ambiguous layout; for
        a binary file; and for a line of over 100,000 characters.

    Warns
    -----
    UserWarning
        If something had to be guessed, or ratings read without `scale` look like
        stars.

    Examples
    --------
    >>> import io
    >>> log = io.StringIO("Rater;Ratee;Score\\nann;bo;2,5\\nann;bo;-1\\n")
    >>> ebsl.read_evidence(log).edges["ann", "bo"]
    {'p': 2.5, 'n': 1.0, 'kind': 'referral'}
    """
    form = Form(columns, delimiter, header, skip, comments, encoding)
    meaning = Meaning(scale, kind, target_prefix, decimal)
    return build_graph([read_log(path, form, meaning)], nodetype)


def from_ratings(
    rows: Iterable[Any],
    *,
    columns: Columns = None,
    scale: tuple[float, float] | None = None,
    kind: str | None = None,
    nodetype: Callable[[Any], Node] | None = None,
    target_prefix: str | None = None,
    decimal: str | None = None,
) -> nx.DiGraph:
    """Build a trust network from tuples, dicts or a pandas DataFrame.

    Shapes, options and result are those of `read_evidence`. Names are kept as they
    are given, and errors count rows from 0.

    Examples
    --------
    >>> stars = [("ann", "cafe", 5), ("ann", "cafe", 2)]
    >>> G = ebsl.from_ratings(stars, scale=(1, 5), kind="functional")
    >>> G.edges["ann", "cafe"]
    {'p': 1.25, 'n': 0.75, 'kind': 'functional'}
    """
    meaning = Meaning(scale, kind, target_prefix, decimal)
    header, table = _as_table(rows, columns)
    if not table:
        return nx.DiGraph()
    doubts: list[str] = []
    try:
        roles = find_roles(header, sample_of(table, len(table[0])), columns, doubts)
    except Unclear as error:
        raise ValueError(f"the ratings: {error}") from None
    if (
        header is None
        and columns is None
        and len(roles) == 2 < len(table[0])
        and is_empty(table[0][2])
    ):
        roles["rating"] = 2  # unlike a file's trailing comma, None is a missing value
    width = max(len(table[0]), max(roles.values()) + 1)
    for i, row in enumerate(table):
        if len(row) != width:
            raise ValueError(
                f"the ratings, row {i}: {row!r} has {len(row)} cells, not {width}"
            )
    cells = {role: [row[i] for row in table] for role, i in roles.items()}
    log = Log("the ratings", cells, range(len(table)), "row", meaning, doubts=doubts)
    return build_graph([log], nodetype)


def _as_table(rows: Any, columns: Columns) -> tuple[Row | None, list[Row]]:
    if hasattr(rows, "itertuples"):
        named = any(isinstance(name, str) for name in rows.columns)
        table = list(rows.itertuples(index=False, name=None))
        return (list(rows.columns) if named else None), table
    if isinstance(rows, str | bytes | Mapping) or not isinstance(rows, Iterable):
        raise TypeError(
            f"expected rows or a DataFrame, got a {type(rows).__name__}; for a file, "
            "use read_evidence"
        )
    table = rows.tolist() if hasattr(rows, "tolist") else list(rows)
    if table and all(isinstance(row, Mapping) for row in table):
        header = list(dict.fromkeys(key for row in table for key in row))
        return header, [[row.get(key) for key in header] for row in table]
    for i, row in enumerate(table):
        if not isinstance(row, tuple | list) or len(row) < 2:
            raise ValueError(
                f"the ratings, row {i}: {row!r} is no tuple of two or more cells"
            )
    if table and hasattr(table[0], "_fields"):
        return table[0]._fields, table
    if table and is_header(table[0], columns):
        return table[0], table[1:]
    return None, table
