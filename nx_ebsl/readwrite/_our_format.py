"""A log as the cells of our own CSV format, which `write_evidence` describes."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._common.types import Node
from .._reading.source import MAX_LINE
from .._reading.words import JSON_OUTCOME, LONE_NODE, OUR_OUTCOME, OUR_SCALE
from ..algebra._outcomes import Outcome
from ..evidence import _times
from ..evidence._cells import as_integers, is_missing, is_number
from ..evidence._edges import FUNCTIONAL, REFERRAL
from ..log._state import LogState
from ._files import FORMULA

#: A line has two names, and the quotes in each are doubled.
_LONGEST_NAME = MAX_LINE // 5
#: An outcome has half of what the names leave.
_LONGEST_OUTCOME = MAX_LINE // 20


def table_rows(log: LogState) -> Iterator[list[str]]:
    """The header, a row for each rating, and one for each node without edges.

    Whatever cannot be written raises an error at once, before any row is given.
    """
    names = []
    types = []
    for node in log.nodes:
        name, type_name = _name_and_type(node)
        names.append(name)
        types.append(type_name)
    clock = log.known_times if log.is_timed else None
    outcome_texts = _outcome_texts(log)
    # Types are spelled out unless the reader's own guess would be right.
    guessed_type = "int" if as_integers(names) else "str"
    if set(types) <= {guessed_type}:
        return _rows(log, clock, names, None, outcome_texts)
    return _rows(log, clock, names, types, outcome_texts)


def _rows(
    log: LogState,
    clock: _times.Clock | None,
    names: list[str],
    types: list[str] | None,
    outcome_texts: dict[Any, str],
) -> Iterator[list[str]]:
    """The rows, one at a time. There are no columns of types if `types` is None."""
    edges = log.edges
    functional = log.functional
    topics = log.topics
    outcomes = log.outcomes
    scale_cells = _scale_cells(log)

    header = ["source", "target", "p", "n", "kind"]
    if clock is not None:
        header.append("time" if clock.dated else "counter")
    if topics is not None:
        header.append("topic")
    if outcomes is not None:
        header.append(OUR_OUTCOME)
    if scale_cells:
        header += OUR_SCALE.values()
    if types is not None:
        header += ["source_type", "target_type"]
    yield header

    for i, (source, target, p, n) in enumerate(edges):
        kind = FUNCTIONAL if functional[i] else REFERRAL
        row = [names[source], names[target], repr(p), repr(n), kind]
        if clock is not None:
            row.append(_time_text(float(clock.ticks[i]), clock.dated))
        if topics is not None:
            row.append(_topic_text(topics[i]))
        if outcomes is not None:
            row.append(outcome_texts[outcomes[i]])
        if scale_cells:
            row += scale_cells[kind]
        if types is not None:
            row += [types[source], types[target]]
        yield row

    with_edges = np.concatenate([edges.source, edges.target])
    for lone in np.setdiff1d(np.arange(len(names)), with_edges):
        cell_of = {"source": names[lone], "kind": LONE_NODE}
        if types is not None:
            cell_of["source_type"] = types[lone]
        yield [cell_of.get(title, "") for title in header]


def _time_text(tick: float, is_date: bool) -> str:
    """A time in ISO form, or a counter as a number; empty if it is not known."""
    if np.isnan(tick):
        return ""
    time = _times.shown(tick, is_date)
    if is_date:
        return time.isoformat()
    return repr(time)


def _topic_text(topic: str) -> str:
    """A topic as it is, or as JSON. The reader tells JSON by its first quote."""
    if _is_plain(topic) and not topic.startswith('"'):
        return topic
    return _as_json(topic)


def _outcome_texts(log: LogState) -> dict[Any, str]:
    """The cell for each of a log's outcomes, and an empty one for None."""
    if log.outcomes is None:
        return {}
    found = dict.fromkeys(log.outcomes)
    return {x: "" if x is None else _outcome_text(x) for x in found}


def _outcome_text(outcome: Outcome) -> str:
    """A plain text as it is, unless it looks like JSON. All else is JSON."""
    text = _as_json(outcome)
    if isinstance(outcome, str):
        # pandas and spreadsheets would take a text such as NA or 007 for another thing.
        may_be_changed = is_missing(outcome) or is_number(outcome)
        looks_like_json = JSON_OUTCOME.fullmatch(outcome)
        if _is_plain(outcome) and not may_be_changed and not looks_like_json:
            text = outcome
    if len(text) > _LONGEST_OUTCOME:
        raise ValueError(
            f"the outcome {text[:40]}... has over {_LONGEST_OUTCOME:,} characters"
        )
    return text


def _scale_cells(log: LogState) -> dict[str, list[str]]:
    """For each kind of rating, the worst and the best outcome; empty with no scale."""
    scales = log.origin.scales
    if log.outcomes is None or not scales:
        return {}
    cells = {REFERRAL: ["", ""], FUNCTIONAL: ["", ""]}
    for kind, (worst, best) in scales.items():
        cells[kind] = [repr(worst), repr(best)]
    return cells


def _is_plain(text: str) -> bool:
    """Whether both our reader and a spreadsheet would take a text as it stands."""
    return text.isprintable() and text == text.strip() and not FORMULA.search(text)


def _as_json(value: Any) -> str:
    """JSON, escaped wherever a spreadsheet might see the start of a formula."""
    return json.dumps(value).replace(";", "\\u003b").replace(" =", " \\u003d")


def _name_and_type(node: Node) -> tuple[str, str]:
    """The text and the type that stand for a node."""
    value = _as_builtin(node, node)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value), "int"
    if isinstance(value, str) and _is_plain_name(value):
        name = str(value)
        type_name = "str"
    else:
        name = _as_json(value)
        type_name = "json"
    if len(name) > _LONGEST_NAME:
        raise ValueError(
            f"node {name[:40]}... has a name of over {_LONGEST_NAME:,} characters"
        )
    return name, type_name


def _is_plain_name(text: str) -> bool:
    """Whether a text is plain, is not empty, and does not start like a comment."""
    return text != "" and _is_plain(text) and not text.startswith(("#", "%"))


def _as_builtin(value: Any, node: Node) -> Any:
    """A `node`, or a part of it, in the types that JSON has."""
    if isinstance(value, tuple):
        return [_as_builtin(item, node) for item in value]
    if isinstance(value, str):  # the text itself, also of an Enum that prints its name
        return str.__str__(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, np.integer | np.floating | np.bool_):
        value = value.item()
    is_nan = isinstance(value, float) and np.isnan(value)
    if is_nan or not isinstance(value, str | int | float | None):
        raise ValueError(
            f"node {node!r} cannot be written so that it reads back: names must be "
            "strings, numbers, or tuples of those. Use nx.relabel_nodes"
        )
    return value
