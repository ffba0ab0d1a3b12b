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
from ..evidence._outcomes import Scale
from . import not_rated, words
from .options import ReadingOptions

#: Some cells, with the number of their line.
Row: TypeAlias = tuple[int, list[Any]]
#: For each role that is present, such as "source" or "rating": its column, from 0.
Roles: TypeAlias = dict[str, int]

#: How many rows decide the delimiter and the header.
SAMPLE = 200
#: Advice that offers two options.
EITHER = "say which with {} or {}"
#: Advice for a table that has a row for each rated thing, and names no rater.
NO_NETWORK = (
    "totals with no rater need no network: see the recipe 'Ranking from totals' in "
    "docs/recipes.md"
)
#: The most columns or words that a message lists.
_MOST_SHOWN = 16
#: A cell that is longer than this is free text, and no word for a rating.
_LONGEST_WORD = 40


@dataclass
class Table:
    """Columns of raw cells. Each stage adds what it finds out about them."""

    #: The file's name, as messages give it.
    name: str
    options: ReadingOptions
    header: list[Any] | None = None
    columns: list[cells.Column] = field(default_factory=list)
    #: The line or row number of each row, and the word for it.
    numbers: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))
    unit: str = "row"
    #: Whether the user passed the rows themselves, and no file.
    in_memory: bool = False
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
    roles: Roles = field(default_factory=dict)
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
    #: How the source was understood, for the summary of the read.
    notes: list[str] = field(default_factory=list)
    #: What had to be guessed. The user is warned once the whole read has succeeded.
    warnings: list[Message] = field(default_factory=list)
    #: The columns that the user has told us to pass over.
    skipped: set[int] = field(default_factory=set)
    #: The roles that nothing settles. Advice leaves them for the user to fill in.
    unsure: set[str] = field(default_factory=set)
    #: For each kind of rating whose outcomes are stars: their scale.
    scales: dict[str, Scale] = field(default_factory=dict)
    #: How many rows were left out, for each reason.
    left_out: Counter[str] = field(default_factory=Counter)

    def __len__(self) -> int:
        return len(self.numbers)

    # Other tables that are made of this one

    def holding(self, header: list[Any] | None, columns: list[Any]) -> "Table":
        """The same, with typed columns whose rows count from 0."""
        size = len(columns[0]) if columns else 0
        numbers = np.arange(size, dtype=np.int32)
        if size == 0 and not self.exact:
            # With no rows, there is nothing to misread, whatever the header says.
            ends = {"source": 0, "target": 1}
            return replace(self, columns=[numbers, numbers], roles=ends)
        return replace(self, header=header, columns=columns, numbers=numbers)

    def keep(self, rows: Any) -> "Table":
        """The same, with only the rows that a mask or a slice selects."""
        both_ways = self.both_ways
        if not isinstance(both_ways, bool):
            both_ways = both_ways[rows]
        return replace(
            self,
            columns=[column[rows] for column in self.columns],
            numbers=self.numbers[rows],
            both_ways=both_ways,
        )

    def as_entries(self, nodes: Sequence[Node]) -> "Table":
        """The same columns, as the sources, targets and entries of a matrix."""
        return replace(
            self,
            header=None,
            roles={"source": 0, "target": 1, "rating": 2},
            nodes=nodes,
            exact=True,
            is_matrix=True,
        )

    # Rows and columns

    def row(self, i: int) -> list[Any]:
        """The cells of a row."""
        return [cells.at(column, i) for column in self.columns]

    def title(self, i: int) -> Any:
        """What the header calls a column; "" if there is no header."""
        if self.header is None:
            return ""
        return self.header[i]

    def sample(self, i: int) -> list[Any]:
        """Some of a column's cells that are not empty."""
        return cells.sample(self.columns[i])

    def rated_sample(self, i: int) -> list[Any]:
        """The same, less the codes for "not rated", which tell nothing about it."""
        return not_rated.without_codes(self.sample(i), self.options)

    def position(self, column: Any) -> int:
        """The column that the user names, or gives by its number."""
        if isinstance(column, Integral) and int(column) >= 0:
            last = len(self.columns) - 1
            if int(column) > last:
                message = f"there is no column {column}; they run from 0 to {last}"
                raise self.error(message)
            return int(column)
        if not isinstance(column, str):
            raise ValueError(f"a column is a name or a number from 0, got {column!r}")
        if self.header is None:
            message = f"no header names a column {column!r}"
            raise self.error(message, "numbers from 0 work too")
        found = words.find(self.header, column)
        if len(found) != 1:
            count = str(len(found)) if found else "no"
            raise self.error(f"{count} columns are called {column!r} in {self.header}")
        return found[0]

    def free(self, roles: Roles) -> list[int]:
        """The columns that have none of these roles, and may yet get one."""
        taken = {*roles.values(), *self.skipped}
        return [i for i in range(len(self.columns)) if i not in taken]

    # Warnings and errors

    def warn(self, *message: Option, at: Any = None) -> None:
        """Warn later: with a message, advice and options, `at` the number of a row."""
        self.warnings.append(self._located(message, at))

    def error(self, *message: Option, at: Any = None) -> ValueError:
        """An error to raise. The arguments are those of `warn`."""
        return ValueError(self._located(message, at))

    def refuse(self, names: str, what: str) -> None:
        """Raise an error if one of these options, which `what` cannot use, is given.

        The `names` are parted by spaces. No option may be dropped in silence.
        """
        for name in names.split():
            if getattr(self.options, name) != getattr(ReadingOptions, name):
                raise self.error("", "{} has no meaning for " + what, name)

    def _located(self, message: tuple[Any, ...], at: Any = None) -> Message:
        """A message that names this table, and perhaps one of its rows."""
        place = "" if at is None else f"{self.unit} {at}"
        return Message(*message, file=self.name, at=place)

    # Advice that names columns

    def ask(self, message: str, found: Roles, *roles: str) -> Message:
        """Show the columns, and ask for these `roles` and all that is not plain.

        `found` has the roles that are settled. Those that are asked for become
        `unsure`, so that no later advice names a column for them.
        """
        self.unsure.update(roles)
        self.unsure.update(end for end in words.ENDS if end not in found)
        if not self._has_plain_rating(found):
            self.unsure.add("rating")

        advice = "fill in {}" if self.unsure else "confirm that with {}"
        if "rating" in self.unsure:
            advice += ", and leave out the rating if there is none"
        if "source" in self.unsure and words.names_totals(self._titles_or_first_row()):
            advice += f"; {NO_NETWORK}"
        message = f"{message} ({self._shown_columns()})"
        return self._located((message, advice, self.naming(found)))

    def naming(self, roles: Roles, **more: int) -> dict[str, Any]:
        """The option `columns` for the ends and values among `roles`, and `more`."""
        main_roles = (*words.ENDS, *words.VALUES, "outcome")
        shown = {role: i for role, i in roles.items() if role in main_roles} | more
        columns: dict[str, Any] = {
            role: self.name_or_number(i) for role, i in shown.items()
        }
        for role in sorted(self.unsure):
            columns[role] = BLANK
        return {"columns": columns}

    def name_or_number(self, i: int) -> str | int:
        """How the user can refer to a column, both in Python and in a flag."""
        title = self.title(i)
        if self.header is None or not isinstance(title, str):
            return i
        title = title.strip()
        is_unique = len(words.find(self.header, title)) == 1
        fits_a_flag = not (title.isdecimal() or "," in title or "=" in title)
        if title and is_unique and fits_a_flag:
            return title
        return i

    def asking_values(self, i: int) -> dict[str, Any]:
        """The option that gives each word of a column a rating; empty if many."""
        _, found = cells.distinct(self.columns[i])
        # Several cells may be one word, as "Yes" and "yes" are.
        found = not_rated.without_codes(found[: 5 * _MOST_SHOWN], self.options)
        seen = dict.fromkeys(map(words.lookup_key, found))
        if len(seen) > _MOST_SHOWN or any(len(word) > _LONGEST_WORD for word in seen):
            return {}
        return {"values": {word: words.SIGNS.get(word, BLANK) for word in seen}}

    def _titles_or_first_row(self) -> list[Any]:
        """The header; or the first row, which may be a header that we do not know."""
        if self.header is not None:
            return self.header
        if len(self) == 0:
            return []
        return self.row(0)

    def _has_plain_rating(self, found: Roles) -> bool:
        """Whether it is plain where the evidence is, or that there is none."""
        if "rating" not in found:
            return len(self.columns) < 3 or ("p" in found and "n" in found)
        # A column such as `vote` may count votes, if another could be the rating.
        name = words.word(self.title(found["rating"]))
        return len(self.columns) == 3 or name == "rating"

    def _shown_columns(self) -> str:
        """Each column with its first few cells, as text for a message."""
        shown = []
        for i in range(min(len(self.columns), _MOST_SHOWN)):
            texts = dict.fromkeys(str(cell).strip()[:20] for cell in self.sample(i))
            shown.append(f"{self.label(i)!r} holds {list(texts)[:3]}")
        if len(self.columns) > _MOST_SHOWN:
            shown.append("and so on")
        return ", ".join(shown)

    def label(self, i: int) -> Any:
        """What a message calls a column: its title, or else its number."""
        title = self.title(i)
        return title if title else i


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
    length = len(row)
    while length > 0 and cells.is_empty(row[length - 1]):
        length -= 1
    return length
