"""Which column holds what: from `columns=`, from a header, or from the values."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from numbers import Integral
from typing import Any, TypeAlias

from ._cells import is_empty, is_number, is_time, kind_of, number

Row: TypeAlias = Sequence[Any]
#: The column of each role that is present.
Roles: TypeAlias = dict[str, int]
Columns: TypeAlias = Sequence[str | int | None] | Mapping[str, str | int] | None

VALUES = ("rating", "p", "n")
_SHAPES: dict[int, tuple[str, ...]] = {
    2: ("source", "target"),
    3: ("source", "target", "rating"),
    4: ("source", "target", "p", "n"),
    5: ("source", "target", "p", "n", "kind"),
}
_WORDS = {
    "source": "source src from rater truster trustor reviewer observer voter sender "
    "follower user user1 node1",
    "target": "target tgt dst dest destination to ratee rated trustee reviewee subject "
    "receiver recipient followee item film movie product user2 node2",
    "rating": "rating score weight trust value sign vote stars",
    "p": "p pos positive positives good",
    "n": "n neg negative negatives bad",
    "kind": "kind edgekind trustkind",
    "source_type": "sourcetype",
    "target_type": "targettype",
    "ignored": "time timestamp ts date datetime created createdat unixtime year id "
    "index unnamed0 row key comment comments note notes",
}
_ROLE_OF = {word: role for role, words in _WORDS.items() for word in words.split()}
_ROLE_OF[""] = "ignored"  # the index that pandas writes
_SUFFIX = re.compile("(nodeid|userid|id|node|user|name|value|score|count|evidence)$")
_SETTLE = "say which columns to read with columns="
#: How many rows decide the layout.
SAMPLE = 200


class Unclear(ValueError):
    """The columns cannot be told. The caller adds where the table came from."""


def role_of(cell: Any) -> str | None:
    word = re.sub(r"[\W_]", "", str(cell).casefold())
    return _ROLE_OF.get(word) or _ROLE_OF.get(_SUFFIX.sub("", word) or word)


def is_header(row: Row, columns: Columns) -> bool:
    """Whether a row has the column names that were asked for, or ones we know."""
    names = [x for x in _asked(columns).values() if isinstance(x, str)]
    if names and all(_find(row, name) for name in names):
        return True
    if any(map(is_number, row)):
        return False
    found = {role_of(cell) for cell in row}
    return {"source", "target"} <= found or (
        len(row) > 2 and not found.isdisjoint(("rating", "p"))
    )


def sample_of(rows: Iterable[Row], width: int) -> list[Row]:
    """The first rows, and the first later one to fill each column that is empty there.

    Without those, a column that starts late would be ignored in silence.
    """
    rows = iter(rows)
    sample = list(islice(rows, SAMPLE))
    empty = {i for i in range(width) if not _cells(sample, i)}
    while empty and (row := next(rows, None)) is not None:
        if filled := {i for i in empty if _cells([row], i)}:
            sample.append(row)
            empty -= filled
    return sample


def find_roles(
    header: Row | None, sample: Sequence[Row], columns: Columns, doubts: list[str]
) -> Roles:
    """The roles of a table of which this is a `sample`. Guesses go to `doubts`."""
    if columns is not None:
        return given_roles(header, columns)
    if header is not None:
        return _from_header(header, sample, doubts)
    return _from_values(sample, doubts)


def _asked(columns: Columns) -> dict[str, Any]:
    if isinstance(columns, Mapping):
        return dict(columns)
    if columns is None or isinstance(columns, str) or len(columns) not in _SHAPES:
        return {}
    return dict(zip(_SHAPES[len(columns)], columns, strict=True))


def _find(header: Row, name: str) -> list[int]:
    wanted = name.strip().casefold()
    return [i for i, x in enumerate(header) if str(x).strip().casefold() == wanted]


def given_roles(header: Row | None, columns: Columns) -> Roles:
    asked = _asked(columns)
    if isinstance(columns, list | tuple):
        # A list of role names labels the columns of a table that lacks those names.
        labels = [
            role_of(x or "") if isinstance(x, str | None) else None for x in columns
        ]
        if all(labels) and not (
            header and all(x and _find(header, str(x)) for x in columns)
        ):
            _check_labels(labels, header)
            asked = {str(role): i for i, role in enumerate(labels) if role != "ignored"}
    known = {"source", "target", "kind", *VALUES}
    if not {"source", "target"} <= set(asked) <= known or (
        "rating" in asked and ("p" in asked or "n" in asked)
    ):
        raise ValueError(
            "columns must list source and target, then a rating or p and n; or map "
            f"those words and 'kind' to columns. Got {columns!r}"
        )
    roles = {role: _position(header, column) for role, column in asked.items()}
    if len(set(roles.values())) < len(roles):
        raise ValueError(f"columns={columns!r} uses one column twice")
    if (
        header is not None
        and (kinds := _find(header, "kind"))
        and kinds[0] not in roles.values()
    ):
        roles.setdefault("kind", kinds[0])
    return roles


def _check_labels(labels: list[str | None], header: Row | None) -> None:
    used = [label for label in labels if label != "ignored"]
    if len(set(used)) < len(used):
        raise ValueError(f"columns gives one role to two columns: {used}")
    for label, cell in zip(labels, header or (), strict=False):
        if label != "ignored" and role_of(cell) not in (None, label):
            raise Unclear(
                f"columns= calls the column {cell!r} the {label}; to confirm that, "
                "give the header's own names or the columns' numbers"
            )


def _position(header: Row | None, column: Any) -> int:
    if isinstance(column, Integral) and int(column) >= 0:
        return int(column)
    if not isinstance(column, str):
        raise ValueError(f"a column is a name or a number from 0, got {column!r}")
    if header is None:
        raise Unclear(f"no header names a column {column!r}; numbers from 0 work too")
    found = _find(header, column)
    if len(found) != 1:
        raise Unclear(
            f"{len(found) or 'no'} columns are called {column!r} in {list(header)}"
        )
    return found[0]


def _cells(sample: Sequence[Row], column: int) -> list[Any]:
    return [
        row[column] for row in sample if column < len(row) and not is_empty(row[column])
    ]


def _share(sample: Sequence[Row], column: int, test: Callable[[Any], Any]) -> float:
    cells = _cells(sample, column)
    return sum(bool(test(cell)) for cell in cells) / max(len(cells), 1)


def _from_header(header: Row, sample: Sequence[Row], doubts: list[str]) -> Roles:
    roles: Roles = {}
    unknown = []
    for i, cell in enumerate(header):
        role = role_of(cell) or ("kind" if _share(sample, i, kind_of) > 0.5 else None)
        if role in roles:
            raise Unclear(
                f"both {header[roles[role]]!r} and {cell!r} could be the {role}; "
                f"{_SETTLE}"
            )
        if role is None:
            if _cells(sample, i) and _share(sample, i, is_time) < 1:
                unknown.append(i)
        elif role != "ignored":
            roles[role] = i

    # Ends with other names ("buyer,seller,rating") are taken in their usual order.
    ends = sorted([*unknown, *(roles[x] for x in ("source", "target") if x in roles)])
    if len(ends) == 2 and all(
        roles.get(x, i) == i for x, i in zip(_SHAPES[2], ends, strict=True)
    ):
        roles["source"], roles["target"] = ends
        unknown = []
    values = [role for role in VALUES if role in roles]
    if "source" not in roles or "target" not in roles:
        raise Unclear(
            f"cannot tell source and target in the header {list(header)}; {_SETTLE}"
        )
    if values not in ([], ["rating"], ["p", "n"]):
        found = [header[roles[role]] for role in values]
        raise Unclear(
            f"evidence is a rating, or p and n, but there is {found}; {_SETTLE}"
        )
    if not values:
        for i in unknown:
            if _share(sample, i, is_number) > 0.5:
                raise Unclear(
                    f"the column {header[i]!r} may or may not be a rating; {_SETTLE}"
                )
            doubts.append(
                f"the column {header[i]!r} is ignored, and each row counts as one "
                "positive observation; confirm that with columns="
            )
    return roles


def _from_values(sample: Sequence[Row], doubts: list[str]) -> Roles:
    width = max(
        i + 1
        for row in sample[:1]
        for i, x in enumerate(row)
        if i < 2 or _cells(sample, i)
    )
    if width < 2:
        raise Unclear(
            "there is one column, and two are needed; name the delimiter with "
            "delimiter="
        )
    roles = {"source": 0, "target": 1}
    rest = list(range(2, width))
    for i in rest:
        if _share(sample, i, kind_of) > 0.5:
            roles["kind"] = i
            rest.remove(i)
            break
    while rest and (timely := _share(sample, rest[-1], is_time)) > 0.5:
        last = rest.pop()
        if timely < 1:
            raise Unclear(
                f"column {last} (from 0) looks like a time in most rows only; {_SETTLE}"
            )
        if _share(sample, last, is_number) == 1:
            if not rest:
                doubts.append(
                    f"column {last} (from 0) looks like Unix time, so each row counts "
                    "as one positive observation; if it is a rating, say so with "
                    "columns="
                )
            break
    if len(rest) > 2:
        raise Unclear(
            f"there are {width} columns and no header that we know; {_SETTLE}"
        )
    if len(rest) == 2 and any(_share(sample, i, _is_negative) for i in rest):
        raise Unclear(
            f"the last columns are no time, and being negative no p and n; {_SETTLE}"
        )
    return roles | dict(zip(_SHAPES[2 + len(rest)][2:], rest, strict=True))


def _is_negative(cell: Any) -> bool:
    return number(cell, ".") < 0 or number(cell, ",") < 0
