"""A planned table's columns by their roles: kinds, directions, topics and times."""

import json
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..._common.message import Message, Option
from ..._common.types import Bools
from ...evidence import _cells as cells
from ...evidence._edges import FUNCTIONAL, KINDS, REFERRAL
from ...evidence._times import Times
from .. import words
from ..schema.plan import Plan
from ..table import EITHER
from ..words import lookup_key

#: Advice for a bad cell in the first line of a file.
TITLE_ADVICE = "if this is a title, skip it with {}"


class Columns:
    """A planned table, in which ``columns["rating"]`` is the column of that role."""

    def __init__(self, plan: Plan) -> None:
        self.table = plan.table
        self.roles = plan.roles
        self.options = plan.table.options
        #: Which rows are edges, and no lone nodes; and which are functional.
        self.is_edge, self.functional = self._kinds()

    def __getitem__(self, role: str) -> cells.Column:
        return self.table.columns[self.roles[role]]

    def title(self, role: str) -> Any:
        """What the header calls the column of a role; "" if there is none."""
        if role not in self.roles:
            return ""
        return self.table.title(self.roles[role])

    def each(self, role: str, meaning: Callable[[Any], Any], dtype: type = bool) -> Any:
        """The `meaning` of each row's cell, worked out once for each distinct cell."""
        which, found = cells.distinct(self[role])
        return np.array([meaning(cell) for cell in found], dtype=dtype)[which]

    def error(self, row: Any, role: str, problem: str, *advice: Option) -> ValueError:
        """An error that says where a bad cell stands."""
        cell = cells.at(self[role], row)
        if cells.is_empty(cell):
            message = f"the {role} is empty ({cell!r})"
        else:
            message = f"the {role} {cell!r} {problem}"
        line = self.table.numbers[row]
        if self.table.untyped and line == 1 and not advice:
            advice = (TITLE_ADVICE, {"skip": 1})
        return self.table.error(message, *advice, at=line)

    def require(self, good: Bools, role: str, problem: str, *advice: Option) -> None:
        """Raise an error for the first row that is not `good`."""
        if not good.all():
            raise self.error(good.argmin(), role, problem, *advice)

    def _kinds(self) -> tuple[Bools, Bools]:
        """Which rows are edges, and which are functional edges."""
        given = self.options.kind
        if "kind" not in self.roles:
            size = len(self.table)
            return np.ones(size, dtype=bool), np.full(size, given == FUNCTIONAL)

        which, found = cells.distinct(self["kind"])
        kinds = [self._kind_of(cell) for cell in found]
        is_lone = _is_among(kinds, [words.LONE_NODE])[which]
        if is_lone.any():
            is_lone &= self.each("target", cells.is_empty)
        is_known = _is_among(kinds, list(KINDS))[which]
        self.require(is_lone | is_known, "kind", "is not referral or functional")
        if given:
            agrees = is_lone | _is_among(kinds, [given])[which]
            problem = f"contradicts {given}"
            self.require(agrees, "kind", problem, "leave out {}", {"kind": given})
        return ~is_lone, _is_among(kinds, [FUNCTIONAL])[which]

    def _kind_of(self, cell: Any) -> str:
        """The kind that a cell names. Under a header, an empty cell has the default."""
        kind = lookup_key(cell)
        if kind or self.table.header is None:
            return kind
        if self.options.kind is None:
            return REFERRAL
        return self.options.kind

    def both_ways(self) -> Bools:
        """Which rows count in both directions."""
        if "direction" not in self.roles:
            return np.broadcast_to(self.table.both_ways, len(self.table))
        meanings = dict(words.BOTH_WAYS)
        name = words.word(self.title("direction"))
        if name == "undirected":
            meanings |= words.TRUTH
        elif name == "directed":
            meanings |= {said: not is_true for said, is_true in words.TRUTH.items()}

        which, found = cells.distinct(self["direction"])
        directions = [lookup_key(cell) for cell in found]
        is_known = _is_among(directions, list(meanings))[which]
        self.require(is_known, "direction", "is not directed or undirected")
        return np.array([meanings[said] for said in directions], dtype=bool)[which]

    def topics(self) -> cells.Column | None:
        """The topic of each row, as text."""
        if "topic" not in self.roles:
            return None
        if self.table.ours:
            return cells.as_topics(self["topic"], _as_our_topic)
        return cells.as_topics(self["topic"])

    def times(self) -> Times | None:
        """The times, which are read only once somebody asks for them."""
        if "time" not in self.roles:
            return None
        if "clock" in self.roles:
            days = cells.listed(self["time"])
            clocks = cells.listed(self["clock"])
            column = cells.of_text(list(map(_day_and_clock, days, clocks)))
        else:
            column = self["time"].copy()  # the user may edit theirs

        name = self.title("time")
        time_format = self.options.time_format
        if time_format is None and words.is_counter(name):
            time_format = "counter"
        place = f"{self.table.name}, {self.table.unit}"
        is_called_date = "date" in words.word(name)
        problem = self._rival_time_problem()
        numbers = self.table.numbers
        return Times(column, numbers, place, time_format, is_called_date, problem)

    def _rival_time_problem(self) -> str:
        """The error to give once times are asked for, if two columns may hold them."""
        if "rival time" not in self.roles:
            return ""
        table = self.table
        first = self.roles["time"]
        second = self.roles["rival time"]
        both = f"both {table.label(first)!r} and {table.label(second)!r}"
        return Message(
            f"{both} could be the time",
            EITHER,
            table.naming(dict(self.roles), time=first),
            table.naming(dict(self.roles), time=second),
            file=table.name,
        )


def _is_among(said: list[str], choices: list[str]) -> Bools:
    """For each of some words, whether it is one of the `choices`."""
    return np.array([word in choices for word in said], dtype=bool)


def _as_our_topic(cell: Any) -> str:
    """A topic from `write_evidence`, which guards any that is no plain text as JSON."""
    text = cells.as_topic(cell)
    if text.startswith('"'):
        return json.loads(text)
    return text


def _day_and_clock(day: Any, clock: Any) -> str:
    """A date and a time of day, from two columns, as one text."""
    if cells.is_missing(day):
        return ""
    if isinstance(day, date | np.datetime64) or str(day).endswith(" 00:00:00"):
        day = str(day).replace("T", " ").rsplit(" ", 1)[0]
    if isinstance(clock, timedelta):
        clock = timedelta(seconds=clock.total_seconds())  # pandas prints "0 days"
    if cells.is_missing(clock):
        return str(day)
    return f"{day} {clock}"
