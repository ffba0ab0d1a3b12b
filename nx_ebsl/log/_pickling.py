"""A log as what a pickle holds, and back.

A pickle holds only arrays and built-in types, so that later releases can open it. Its
keys never change. A key that an earlier release did not write has a default.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..evidence._edges import Edges
from ..evidence._ratings import Rows
from ..evidence._times import Times, with_fixed_offsets
from ._origin import Origin, look_like_stars
from ._state import LogState

#: The fields of `Rows` that few logs have. Each has a key, if some chunk has it.
_RARE_COLUMNS = ("outcomes", "attribute_outcomes", "rating_numbers")


def packed(log: LogState) -> dict[str, Any]:
    """What the pickle of a log holds."""
    origin = log.origin
    stored = {
        "version": 1,
        "nodes": list(log.nodes),
        "chunks": [_packed_chunk(chunk) for chunk in log.chunks],
        "topics": [chunk.topics for chunk in log.chunks],
        "origin": origin.words,
        "forgot": origin.forgot,
        "faded": origin.faded,
        "last": origin.last,
        "unlisted": origin.unlisted,
        "read_with": dict(origin.read_with),
        "accounts": origin.summaries,
        "is_graph": origin.is_graph,
        "summed": origin.summed,
        "reordered": origin.reordered,
        "has_stars": origin.has_stars,
        "first_dropped": origin.first_dropped,
    }
    for name in _RARE_COLUMNS:
        columns = [getattr(chunk, name) for chunk in log.chunks]
        if any(column is not None for column in columns):
            stored[name] = columns
    if origin.scales:
        stored["scales"] = dict(origin.scales)
    return stored


def _packed_chunk(chunk: Rows) -> tuple[Any, ...]:
    """A chunk's columns but for those that have a key of their own."""
    times = None
    if chunk.times is not None:
        times = (
            with_fixed_offsets(chunk.times.column),  # protocols 0 to 3 drop `fold`
            chunk.times.numbers,
            chunk.times.where,
            chunk.times.form,
            chunk.times.called_date,
            str(chunk.times.problem),
        )
    edges = chunk.edges
    return edges.source, edges.target, edges.p, edges.n, chunk.functional, times


def unpacked(stored: dict[str, Any]) -> LogState:
    """The log in a pickle of this release, or of an earlier one."""
    all_topics = stored.get("topics", [None] * len(stored["chunks"]))
    chunks = []
    for columns, topics in zip(stored["chunks"], all_topics, strict=True):
        source, target, p, n, functional, time_fields = columns
        times = None if time_fields is None else Times(*time_fields)
        chunks.append(Rows(Edges(source, target, p, n), functional, times, topics))
    for name in _RARE_COLUMNS:
        for i, column in enumerate(stored.get(name, ())):
            chunks[i] = replace(chunks[i], **{name: column})
    return LogState(stored["nodes"], chunks, _unpacked_origin(stored, chunks))


def _unpacked_origin(stored: dict[str, Any], chunks: list[Rows]) -> Origin:
    """The origin in a pickle. What an older one does not say is worked out."""
    words = stored.get("origin", ())
    read_with = stored.get("read_with", {})
    faded = stored.get("faded")
    if faded is None:  # it is said only in words
        faded = any(step.startswith("with a half-life") for step in words)
    has_stars = stored.get("has_stars")
    if has_stars is None:
        has_split_units = any(look_like_stars(chunk.edges) for chunk in chunks)
        has_stars = "scale" in read_with or has_split_units
    return Origin(
        words=words,
        forgot=stored.get("forgot", False),
        faded=faded,
        last=stored.get("last", -np.inf),
        unlisted=stored.get("unlisted", 0),
        read_with=read_with,
        summaries=stored.get("accounts", ()),
        is_graph=stored.get("is_graph", False),
        summed=stored.get("summed", False),
        reordered=stored.get("reordered", False),
        has_stars=has_stars,
        first_dropped=stored.get("first_dropped", np.inf),
        scales=stored.get("scales", {}),
    )
