"""The columns of a planned table by their roles: evidence, kinds and times."""

import json
import math
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..._common.message import BLANK, Message, Option
from ..._common.types import Bools, Floats
from ...evidence import _cells as cells
from ...evidence._edges import FUNCTIONAL, KINDS, REFERRAL
from ...evidence._times import Times
from .. import not_rated, words
from ..schema.plan import Plan
from ..table import EITHER
from ..words import VALUES, lookup_key

_SKIP = "to leave out and count such rows, pass {}"


class Columns:
    def __init__(self, plan: Plan) -> None:
        self.table, self.roles = plan.table, plan.roles
        self.options = plan.table.options
        #: Which rows are edges, and no lone nodes; and which are functional.
        self.is_edge, self.functional = self._kinds()

    def __getitem__(self, role: str) -> cells.Column:
        return self.table.columns[self.roles[role]]

    def title(self, role: str) -> Any:
        return self.table.title(self.roles[role]) if role in self.roles else ""

    def each(self, role: str, meaning: Callable[[Any], Any], dtype: type = bool) -> Any:
        codes, found = cells.distinct(self[role])
        return np.array(list(map(meaning, found)), dtype=dtype)[codes]

    def error(self, row: Any, role: str, problem: str, *advice: Option) -> ValueError:
        """Say where a bad cell stands."""
        cell, at = cells.at(self[role], row), self.table.numbers[row]
        what = f"is empty ({cell!r})" if cells.is_empty(cell) else f"{cell!r} {problem}"
        if self.table.untyped and at == 1 and not advice:
            advice = "if this is a title, pass over it with {}", {"skip": 1}
        return self.table.error(f"the {role} {what}", *advice, at=at)

    def require(self, good: Bools, role: str, problem: str, *advice: Option) -> None:
        if not good.all():
            raise self.error(good.argmin(), role, problem, *advice)

    def _kinds(self) -> tuple[Bools, Bools]:
        given, size = self.options.kind, len(self.table)
        if "kind" not in self.roles:
            return np.ones(size, dtype=bool), np.full(size, given == FUNCTIONAL)
        codes, found = cells.distinct(self["kind"])
        seen = list(map(words.lookup_key, found))
        if self.table.header is not None:
            seen = [x or given or REFERRAL for x in seen]

        def among(*kinds: str) -> Bools:
            return np.array([x in kinds for x in seen], dtype=bool)[codes]

        lone = among(words.LONE_NODE)
        if lone.any():
            lone &= self.each("target", cells.is_empty)
        self.require(lone | among(*KINDS), "kind", "is not referral or functional")
        if given:
            advice = "leave out {}", {"kind": given}
            self.require(lone | among(given), "kind", f"contradicts {given}", *advice)
        return ~lone, among(FUNCTIONAL)

    def both_ways(self) -> Bools:
        if "direction" not in self.roles:
            return np.broadcast_to(self.table.both_ways, len(self.table))
        name, meanings = words.word(self.title("direction")), dict(words.BOTH_WAYS)
        if name in ("directed", "undirected"):
            meanings |= {x: y == (name == "undirected") for x, y in words.TRUTH.items()}
        both = self.each("direction", lambda x: meanings.get(lookup_key(x), -1), int)
        self.require(both >= 0, "direction", "is not directed or undirected")
        return both > 0

    def topics(self) -> cells.Column | None:
        def read(cell: Any) -> str:  # `write_evidence` guards some topics as JSON
            text = cells.as_topic(cell)
            return json.loads(text) if self.table.ours and text[:1] == '"' else text

        return cells.as_topics(self["topic"], read) if "topic" in self.roles else None

    def times(self) -> Times | None:
        """The times, which are read only once somebody asks for them."""
        if "time" not in self.roles:
            return None
        table, name, problem = self.table, self.title("time"), ""
        column = self["time"].copy()  # the user may edit theirs
        if "clock" in self.roles:
            days, clocks = cells.listed(column), cells.listed(self["clock"])
            column = cells.of_text(list(map(_day_and_clock, days, clocks)))
        if "rival time" in self.roles:
            both = self.roles["time"], self.roles["rival time"]
            message = "both {!r} and {!r} could be the time"
            message = message.format(*(table.title(i) or i for i in both))
            ways = (table.naming(dict(self.roles), time=i) for i in both)
            problem = Message(message, EITHER, *ways, file=table.name)
        usual = "counter" if words.is_counter(name) else None
        form = self.options.time_format or usual
        where, is_date = f"{table.name}, {table.unit}", "date" in words.word(name)
        return Times(column, table.numbers, where, form, is_date, problem)


def _day_and_clock(day: Any, clock: Any) -> str:
    if cells.is_missing(day):
        return ""
    if isinstance(day, date | np.datetime64) or str(day).endswith(" 00:00:00"):
        day = str(day).replace("T", " ").rsplit(" ", 1)[0]
    if isinstance(clock, timedelta):
        clock = timedelta(seconds=clock.total_seconds())  # pandas prints "0 days"
    return str(day) if cells.is_missing(clock) else f"{day} {clock}"


def missing(part: Columns) -> Bools:
    """The rows that are edges, but lack their evidence."""
    listed = part.options.values or {}

    def is_missing(cell: Any) -> bool:
        return cells.is_missing(cell) and lookup_key(cell) not in listed

    roles = part.roles.keys() & {*VALUES, "word", "count"}
    lacks = np.any([part.each(role, is_missing) for role in roles], axis=0)
    return lacks & part.is_edge


def amounts(part: Columns) -> tuple[Floats, Floats]:
    p, n = _amounts_of_one(part)
    if "count" not in part.roles:
        return p, n
    count = _numbers(part, ["count"])["count"]
    part.require(count >= 0, "count", "is negative")
    with np.errstate(over="ignore"):
        return p * count, n * count


def _amounts_of_one(part: Columns) -> tuple[Floats, Floats]:
    table, scale, size = part.table, part.options.scale, len(part.table)
    values = _numbers(part, [role for role in VALUES if role in part.roles])
    worded = _of_words(part) if "word" in part.roles else None
    if scale and worded is not None and not values:  # the words stand for stars
        if any(isinstance(x, tuple) for x in (part.options.values or {}).values()):
            raise table.error("", "{} cannot hold pairs with {}", "values", "scale")
        return _of_stars(part, worded[0] - worded[1], "word")
    if scale and (list(values) != ["rating"] or "sign" in part.roles):
        message = "{} needs a column of ratings, with no signs beside it"
        raise table.error("", message, "scale")

    if scale:
        p, n = _of_stars(part, values["rating"], "rating")
    elif "p" in values or "n" in values:
        if "sign" in part.roles:
            raise table.error("a sign goes with a rating, not with p and n")
        for role, x in values.items():
            part.require(x >= 0, role, "is negative; name a signed one as the rating")
        p, n = values.get("p", np.zeros(size)), values.get("n", np.zeros(size))
    else:
        rating = values["rating"] if values else np.ones(size)
        if "sign" in part.roles:
            rating = _signed(part, rating)
        elif worded is None and not table.exact:
            _doubt_stars(part, rating[part.is_edge])
        p, n = np.maximum(rating, 0) + 0.0, np.maximum(-rating, 0) + 0.0
    if worded is None:
        return p, n
    good, bad = worded  # bad news stays bad, whatever its word
    with np.errstate(over="ignore"):
        return good * p, bad * p + (good + bad) * n


def _of_words(part: Columns) -> Any:
    pairs = {
        word: x if isinstance(x, tuple) else (max(0.0, x), max(0.0, -x))
        for word, x in (part.options.values or {}).items()
    }
    found = part.each("word", lambda x: pairs.get(lookup_key(x), (-1, -1)), float)
    listed = (found[:, 0] >= 0) | ~part.is_edge
    advice: Any = "add it to {}", "values"
    if cells.is_missing(cells.at(part["word"], listed.argmin())):
        advice = _SKIP, {"skip_missing": True}
    part.require(listed, "word", f"is not among {list(pairs)[:12]}", *advice)
    return found.T


def _signed(part: Columns, rating: Floats) -> Floats:
    sign = np.where(part.is_edge, part.each("sign", words.sign_of, float), 1)
    if np.isnan(sign).any():
        message = "is neither positive nor negative"
        part.require(~np.isnan(sign), "sign", message, *_as_words(part, "sign"))
    part.require((rating >= 0) | (sign < 0), "sign", "contradicts the negative rating")
    return sign * abs(rating)


def _as_words(part: Columns, role: str) -> tuple[Any, ...]:
    """Advice for a column that holds a few words."""
    way, some = part.table.asking_values(part.roles[role]), cells.sample(part[role])
    if not way or cells.share(some, cells.is_number) > 0.5 or part.options.values:
        return ()
    return "say what each word stands for, as in {}", way


def _of_stars(part: Columns, stars: Floats, role: str) -> tuple[Floats, Floats]:
    low, high = part.options.scale or (0, 1)
    inside = part.options.is_on_scale(stars) | ~part.is_edge
    if not inside.all():
        row = inside.argmin()
        code = not_rated.adding_code(cells.at(part[role], row), part.options)
        problem = f"is outside the scale {low:g} to {high:g}"
        raise part.error(row, role, problem, "if it means 'not rated', pass {}", code)
    part.table.notes.append(f"ratings on a scale of {low:g} to {high:g}")
    return abs((stars - low) / (high - low)), abs((high - stars) / (high - low))


def _doubt_stars(part: Columns, ratings: Floats) -> None:
    low, high = ratings.min(initial=np.inf), ratings.max(initial=0)
    is_weight = words.word(part.title("rating")) == "weight"
    if 0 <= low < high and 1 <= high <= 10 and not (is_weight or (ratings % 0.5).any()):
        message = f"the ratings, {low:g} to {high:g}, look like stars, but were read as"
        message += " amounts of positive evidence, so that even the lowest is no blame"
        top = 1 if high == 1 else 5 if high <= 5 else 10
        is_whole_scale = low in (0, 0.5, 1) and high == top
        ends = (low if low % 1 else int(low), top) if is_whole_scale else (BLANK, BLANK)
        roles = {"p" if role == "rating" else role: i for role, i in part.roles.items()}
        advice = "give their scale, as in {}, or confirm that with {}"
        part.table.doubt(message, advice, {"scale": ends}, part.table.naming(roles))


def _numbers(part: Columns, roles: list[str]) -> dict[str, Floats]:
    coded = {
        x: cells.distinct(part[x]) for x in roles if part[x].dtype.kind not in "biuf"
    }
    decimal = part.options.decimal or _decimal_mark(part, coded)
    part.table.notes += ["decimal commas"] * (decimal == ",")
    values = {}
    for role in roles:
        if role in coded:
            codes, found = coded[role]
            numbers = cells.numbers(found, decimal)
            for i in np.flatnonzero(np.isnan(numbers)) if role != "rating" else ():
                numbers[i] = {"true": 1, "false": 0}.get(lookup_key(found[i]), np.nan)
            values[role] = numbers[codes]
        else:
            values[role] = part[role].astype(float)
        values[role][~part.is_edge] = 0
        if not (finite := np.isfinite(values[role])).all():
            advice = _as_words(part, role) if role == "rating" else ()
            if cells.is_missing(cells.at(part[role], finite.argmin())):
                if role in part.table.unsure:  # to skip would hide a wrong column
                    message = f"{(~finite).sum():,} rows have no {part.title(role)!r}"
                    message += ", so another column may be the rating"
                    raise ValueError(part.table.ask(message, dict(part.roles)))
                fill = role != "rating" and not part.table.untyped
                advice = _SKIP + ", or use fillna(0)" * fill, {"skip_missing": True}
            part.require(finite, role, "is not a finite number", *advice)
    return values


def _decimal_mark(part: Columns, coded: dict[str, tuple[Any, list[Any]]]) -> str:
    """A cell such as 1,234 is settled by any other that has only one reading.

    So is 1.234, which is in doubt only where semicolons are usual.
    """
    texts = [x for _, found in coded.values() for x in found if isinstance(x, str)]
    if part.table.delimiter != ";" and not any("," in x for x in texts):
        return "."
    doubtful = None
    for cell in (x for x in texts if "," in x or "." in x):
        point, comma = (math.isnan(cells.number(cell, mark)) for mark in ".,")
        if point != comma:
            return "," if point else "."
        doubtful = doubtful or (None if point else cell)
    for role, (codes, found) in coded.items() if doubtful else ():
        if doubtful in found:
            message = "has a decimal mark or a thousands mark", EITHER
            ways = {"decimal": "."}, {"decimal": ","}
            part.require(codes != found.index(doubtful), role, *message, *ways)
    return "."
