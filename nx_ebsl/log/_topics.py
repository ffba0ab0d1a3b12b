"""Topics that may not be what the user meant: empty markers, and look-alikes."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.message import Message
from .._reading.spelling import spelling
from .._reading.table import Table
from ..evidence import _cells as cells
from ..evidence._ratings import Rows

#: The most topics that a message lists.
_SHOWN = 12
#: The one marker that is also a usual name, as of North America.
_ALSO_A_NAME = "NA"


def without_markers(rows: Rows, table: Table) -> Rows:
    """The rows of a table, in which a topic such as NULL or n/a is no topic.

    A file that a program wrote to a known format, as `write_evidence` does, has no
    such markers. Its topics stay as they are.
    """
    if rows.topics is None or table.exact:
        return rows
    names = set(rows.topics) - {""}
    markers = {name for name in names if cells.is_missing(name)}
    if not markers:
        return rows

    table.notes.append(f"no topic where it says {_listed(sorted(markers), 'or')}")
    others = names - markers
    if _ALSO_A_NAME in markers and others and all(map(_is_code, others)):
        said = (
            f"the topic {_ALSO_A_NAME!r} was read as an empty cell, so its ratings "
            "count for every topic"
        )
        advice = "if it is a topic, spell it out; if not, leave those cells empty"
        warn(Message(said, advice, file=table.name))
    is_marker = np.fromiter(map(markers.__contains__, rows.topics), dtype=bool)
    return replace(rows, topics=np.where(is_marker, "", rows.topics))


def _is_code(name: str) -> bool:
    """Whether a topic is an abbreviation, such as EU or APAC."""
    return name.isupper() and len(name) <= 5


def warn_of_topics(topic: str, names: list[str]) -> None:
    """Warn if to choose `topic` may leave out ratings that were meant to count.

    `names` are all the topics that the ratings have.
    """
    if topic not in names:
        said = f"no rating has the topic {topic!r}, so only those without one count; "
        if names:
            said += f"the topics are {names[:_SHOWN]}"
        else:
            said += "no rating has any topic"
        advice = ""
        if cells.is_missing(topic):
            advice = "in a table, that word stands for an empty cell"
        warn(Message(said, advice))
        return

    others = [name for name in names if name != topic]
    key = _spelling(topic)
    twins = [name for name in others if _spelling(name) == key]
    if twins:
        said = f"the topics {_listed([topic, *twins], 'and')} look alike"
        advice = "{} counts only the first; if they are one, spell them alike"
        warn(Message(said, advice, "topic"))

    # These come from `add`, a graph or a pickle, where text is taken as it is given.
    markers = [
        name for name in others if cells.is_missing(name) and name != _ALSO_A_NAME
    ]
    if markers:
        said = f"some ratings have {_listed(markers, 'or')} as their topic"
        advice = "{} leaves those out; if that means no topic, give them none"
        warn(Message(said, advice, "topic"))


def _spelling(topic: str) -> Any:
    """What is left of a topic without its case and its Unicode form."""
    if len(topic) == 1:  # a and A differ on purpose
        return spelling(topic)
    return spelling(topic.casefold())


def _listed(names: list[str], conjunction: str) -> str:
    """Some topics in quotes, joined by "and" or by "or"."""
    return f" {conjunction} ".join(ascii(name) for name in names[:_SHOWN])
