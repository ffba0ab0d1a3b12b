"""Cells on their way through the stages, with what their source says about them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from .._common.message import BLANK, Message, Option
from .._common.types import Bools, Node
from ..evidence import _cells as cells
from . import words
from .options import ReadingOptions

#: Some cells, with the number of their line.
Row: TypeAlias = tuple[int, list[Any]]
#: How many rows decide the delimiter and the header.
SAMPLE = 200
EITHER = "say which with {} or {}"
#: The most columns or words that a message lists.
_SHOWN = 16


@dataclass
class Table:
    name: str
    options: ReadingOptions
    header: list[Any] | None = None
    columns: list[cells.Column] = field(default_factory=list)
    #: The line or row number of each row, and the word for it.
    numbers: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))
    unit: str = "row"
    #: Whether it is a text file or a sheet, in which the name 7 is the same as "7".
    untyped: bool = False
    delimiter: str | None = None
    #: Whether a program wrote it to a known format; and whether `write_evidence` did.
    exact: bool = False
    ours: bool = False
    #: Whether the rows were tuples, which nobody uses for a matrix.
    of_tuples: bool = False
    #: Whether the rows are the entries of a matrix.
    is_matrix: bool = False
    #: Whether all rows, or each, count both ways.
    both_ways: bool | Bools = False
    #: The roles that the format fixes.
    roles: dict[str, int] = field(default_factory=dict)
    #: The column in which a graph file names the relation of each edge.
    relation: int | None = None
    #: Nodes that come first, whether they have edges or not.
    nodes: Sequence[Any] = ()
    #: A DataFrame with its index as the first column, and the name of its other axis.
    labelled: "Table | None" = None
    across: Any = None
    #: For each number of cells below the header's, the first line that has it.
    cut_short: dict[int, int] = field(default_factory=dict)
    #: By row number and column: cells that hold no plain value, and what they hold.
    unreadable: dict[tuple[int, int], str] = field(default_factory=dict)
    #: How the source was understood, and what had to be guessed.
    notes: list[str] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
    #: The columns that the user has told us to pass over.
    skipped: set[int] = field(default_factory=set)
    #: The roles that nothing settles. Advice leaves them for the user to fill in.
    unsure: set[str] = field(default_factory=set)
    #: How many rows were left out, for each reason.
    left_out: Counter[str] = field(default_factory=Counter)

    def holding(self, header: list[Any] | None, columns: list[Any]) -> "Table":
        """The same, with typed columns whose rows count from 0."""
        numbers = np.arange(len(columns[0]) if columns else 0, dtype=np.int32)
        if len(numbers) or self.exact:
            return replace(self, header=header, columns=columns, numbers=numbers)
        return replace(self, columns=[numbers] * 2, roles={"source": 0, "target": 1})

    def refuse(self, names: str, what: str) -> None:
        """An option that has no meaning for a source must not be dropped in silence."""
        for x in names.split():
            if getattr(self.options, x) != getattr(ReadingOptions, x):
                raise self.error("", "{} has no meaning for " + what, x)

    def __len__(self) -> int:
        return len(self.numbers)

    def keep(self, rows: Any) -> "Table":
        columns, numbers = [x[rows] for x in self.columns], self.numbers[rows]
        both = self.both_ways
        both = both if isinstance(both, bool) else both[rows]
        return replace(self, columns=columns, numbers=numbers, both_ways=both)

    def as_entries(self, nodes: Sequence[Node]) -> "Table":
        """The same columns, as the sources, targets and entries of a matrix."""
        roles = {"source": 0, "target": 1, "rating": 2}
        table = replace(self, header=None, roles=roles, nodes=nodes)
        return replace(table, exact=True, is_matrix=True)

    def position(self, column: Any) -> int:
        """The column that the user names, or gives by its number."""
        last = len(self.columns) - 1
        if isinstance(column, Integral) and int(column) > last:
            raise self.error(f"there is no column {column}; they run from 0 to {last}")
        if isinstance(column, Integral) and int(column) >= 0:
            return int(column)
        if not isinstance(column, str):
            raise ValueError(f"a column is a name or a number from 0, got {column!r}")
        if self.header is None:
            message = f"no header names a column {column!r}"
            raise self.error(message, "numbers from 0 work too")
        if len(found := words.find(self.header, column)) != 1:
            count = len(found) or "no"
            raise self.error(f"{count} columns are called {column!r} in {self.header}")
        return found[0]

    def free(self, roles: dict[str, int]) -> list[int]:
        """The columns that have none of these roles, and may yet get one."""
        taken = {*roles.values(), *self.skipped}
        return [i for i in range(len(self.columns)) if i not in taken]

    def row(self, i: int) -> list[Any]:
        return [cells.at(column, i) for column in self.columns]

    def title(self, i: int) -> Any:
        return "" if self.header is None else self.header[i]

    def naming(self, roles: dict[str, int], **more: int) -> dict[str, Any]:
        """The option that gives the ends and values of `roles`, and `more`."""
        titles = [str(x).strip() for x in self.header or ()]

        def name(i: int) -> str | int:
            title = titles[i] if isinstance(self.title(i), str) and titles else ""
            unique = [x.casefold() for x in titles].count(title.casefold()) == 1
            plain = title and not (title.isdecimal() or {",", "="} & set(title))
            return title if unique and plain else i

        main = ("source", "target", "rating", "p", "n")
        shown = {role: i for role, i in roles.items() if role in main} | more
        named = {role: name(i) for role, i in shown.items()}
        return {"columns": named | dict.fromkeys(sorted(self.unsure), BLANK)}

    def has_plain_rating(self, found: dict[str, int]) -> bool:
        """A column such as `vote` may count votes, if another could be the rating."""
        if "rating" not in found:
            return len(self.columns) < 3 or {"p", "n"} <= set(found)
        name = words.word(self.title(found["rating"]))
        return len(self.columns) == 3 or name == "rating"

    def ask(self, message: str, found: dict[str, int], *roles: str) -> Message:
        """Show the columns, and ask for these `roles` and all that is not plain."""
        self.unsure |= {*roles, *(x for x in words.ENDS if x not in found)}
        self.unsure |= set() if self.has_plain_rating(found) else {"rating"}
        shown = []
        for i, column in enumerate(self.columns[:_SHOWN]):
            some = dict.fromkeys(str(x).strip()[:20] for x in cells.sample(column))
            shown.append(f"{self.title(i) or i!r} holds {list(some)[:3]}")
        shown += ["and so on"] * (len(self.columns) > _SHOWN)
        advice = "fill in {}" if self.unsure else "confirm that with {}"
        advice += ", less the rating if there is none" * ("rating" in self.unsure)
        message += f" ({', '.join(shown)})"
        return self._doubt((message, advice, self.naming(found)))

    def asking_values(self, i: int) -> dict[str, Any]:
        """The option that gives each word of a column a rating; empty if many."""
        found = cells.distinct(self.columns[i])[1]
        seen = dict.fromkeys(map(words.lookup_key, found[: 5 * _SHOWN]))
        if len(seen) > _SHOWN or max(map(len, seen), default=0) > 40:
            return {}
        return {"values": {word: words.SIGNS.get(word, BLANK) for word in seen}}

    def _doubt(self, message: tuple[Any, ...], at: Any = None) -> Message:
        place = "" if at is None else f"{self.unit} {at}"
        return Message(*message, file=self.name, at=place)

    def doubt(self, *message: Option, at: Any = None) -> None:
        """Warn later: with a message, advice and options, `at` the number of a row."""
        self.doubts.append(self._doubt(message, at))

    def error(self, *message: Option, at: Any = None) -> ValueError:
        return ValueError(self._doubt(message, at))


@dataclass(frozen=True)
class Grid:
    """Rows of which we do not know yet whether the first are titles or a header."""

    #: What the source says, with no cells yet.
    table: Table
    top: list[Row]
    #: Gives that table, with its header, the cells from a row number on.
    fill: Callable[[Table, int], None]
    #: The comments above the first row, as cells.
    comments: Sequence[Row] = ()


def filled(row: Sequence[Any]) -> int:
    """The length of a row without its empty last cells."""
    return max((i + 1 for i, x in enumerate(row) if not cells.is_empty(x)), default=0)
