"""Tables for the terminal, for Jupyter and for pandas."""

import html
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, TypeAlias, TypeVar

from .._common import check
from .._common.extras import import_pandas as import_pandas
from .._common.types import Node
from ..algebra.opinion import Opinion
from ._plain import plain

K = TypeVar("K")
T = TypeVar("T")
#: A caption, a header and the rows.
Table: TypeAlias = tuple[str, Sequence[str], Sequence[Sequence[str]]]
#: The titles of the columns that `opinion_cells` fills.
OPINION_HEADER = ("belief", "disbelief", "uncertainty", "p", "n")
#: `some_names` writes a list in full up to this length.
_MOST_NAMES = 6


class Figure(str):
    """A formatted number. Columns of these are aligned to the right."""


def share(value: float) -> Figure:
    """Format a number from 0 to 1, such as a belief."""
    return Figure(f"{value:.4f}")


def amount(value: float) -> Figure:
    """Format an amount of evidence. A tiny or a huge one gets three digits."""
    if value == 0 or 0.01 <= value < 1e9:
        return Figure(f"{value:.3f}")
    return Figure(f"{value:.3g}")


def evidence_cells(opinion: Opinion, *, is_blocked: bool = False) -> list[Figure]:
    """Format an opinion's `p` and `n`.

    The `n` of a blocked node is a huge amount that only makes it rank last. Nobody
    gave that evidence, so the cell says "blocked" in its place.
    """
    if is_blocked:
        return [amount(opinion.p), Figure("blocked")]
    return [amount(opinion.p), amount(opinion.n)]


def opinion_cells(opinion: Opinion, *, is_blocked: bool = False) -> list[Figure]:
    """Format an opinion as the cells under `OPINION_HEADER`."""
    shares = [share(opinion.b), share(opinion.d), share(opinion.u)]
    return shares + evidence_cells(opinion, is_blocked=is_blocked)


def verdict(opinion: Opinion) -> str:
    """Say an opinion's belief, disbelief and uncertainty in words."""
    return (
        f"belief {opinion.b:.3f}, disbelief {opinion.d:.3f}, "
        f"uncertainty {opinion.u:.3f}"
    )


def printable(value: object) -> str:
    """Return `value` as text, with line breaks and terminal escapes spelled out."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    """Return the character itself, or else its escape as Python writes it."""
    if character.isprintable():
        return character
    return repr(character)[1:-1]  # without the quotes


def some_names(nodes: Iterable[Node]) -> str:
    """List the names of some nodes. A long list is cut, and ends in an ellipsis."""
    names = [str(node) for node in islice(nodes, _MOST_NAMES + 1)]
    if len(names) > _MOST_NAMES:
        names = names[: _MOST_NAMES - 1]
        names.append("…")
    return ", ".join(names)


def escaped(text: str) -> str:
    """Turn text into HTML that shows just that text."""
    # Jupyter would typeset what stands between two dollar signs.
    return html.escape(text).replace("$", "<span>$</span>")


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Lay out a table as lines of text."""
    columns = [_padded(cells) for cells in zip(header, *rows, strict=True)]
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return "\n".join(lines)


def _padded(column: Sequence[str]) -> list[str]:
    """Give a column's cells one width: figures to the right, and text to the left."""
    texts = [printable(cell) for cell in column]
    width = max(map(len, texts))
    if any(isinstance(cell, Figure) for cell in column):
        return [text.rjust(width) for text in texts]
    return [text.ljust(width) for text in texts]


def html_table(
    header: Iterable[str], rows: Iterable[Iterable[str]], caption: str = ""
) -> str:
    """Lay out a table as HTML. The cells and the caption must be HTML already."""
    if caption:
        caption = f"<caption>{caption}</caption>"
    head = _html_row("th", header)
    body = "".join(_html_row("td", cells) for cells in rows)
    return f"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>"


def _html_row(tag: str, cells: Iterable[str]) -> str:
    """Make one row of a table, with each cell in a `tag`."""
    content = "".join(f"<{tag}>{cell}</{tag}>" for cell in cells)
    return f"<tr>{content}</tr>"


class PrintsAsTable:
    """A result that prints as a table, as text and in Jupyter, and has `to_dict`.

    A subclass defines `_table` for people and `_records` for programs. It may add
    `_footnotes` and a `_summary`.
    """

    def _table(self, shown: int = ...) -> Table:
        """Return the caption, the header, and at most `shown` rows."""
        raise NotImplementedError

    def _footnotes(self) -> list[str]:
        """Return the sentences that stand under the table."""
        return []

    def _records(self) -> list[dict[str, Any]]:
        """Return a dict for each row, with figures that are not rounded."""
        raise NotImplementedError

    def _summary(self) -> dict[str, Any]:
        """Return what `to_dict` has beside the records."""
        return {}

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, suitable for `json.dumps`.

        Returns
        -------
        dict
            The key "records" holds a dict for each row, as the ``nx-ebsl`` command
            writes it. The other keys describe the whole result. A node that JSON has no
            type for becomes text.

        See Also
        --------
        OpinionMap.to_dict : The same for a row of opinions.

        Examples
        --------
        >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
        >>> why.to_dict()["records"][0]["path"]
        ['ada', 'cleo', 'fay']
        """
        return plain(self._summary() | {"records": self._records()})

    def to_string(self, k: int | None = None) -> str:
        """The table that `print` shows, with another number of rows.

        Parameters
        ----------
        k : int, optional
            The maximum number of rows to show.

        Returns
        -------
        str
            A caption, the table and any notes.

        See Also
        --------
        ebsl_explain : One of the functions whose result is a table.

        Examples
        --------
        >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
        >>> "1 more" in why.to_string(1)
        True
        """
        if k is None:
            caption, header, rows = self._table()
        else:
            caption, header, rows = self._table(check.count("k", k))
        parts = [printable(caption), text_table(header, rows)]
        parts += [printable(note) for note in self._footnotes()]
        return "\n".join(parts)

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_html_(self) -> str:
        """Return the table and its notes as HTML, for Jupyter."""
        caption, header, rows = self._table()
        cells = [map(escaped, row) for row in rows]
        table = html_table(map(escaped, header), cells, escaped(caption))
        notes = "".join(f"<p>{escaped(note)}</p>" for note in self._footnotes())
        return table + notes


class TableMapping(PrintsAsTable, Mapping[K, T]):
    """A read-only mapping with a caption."""

    _caption: str

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _summary(self) -> dict[str, Any]:
        """Return the caption, for `to_dict`."""
        return {"caption": self._caption}


class TableList(PrintsAsTable, list[T]):
    """A list whose slices are tables too."""

    def __getitem__(self, where: Any) -> Any:
        found = super().__getitem__(where)
        if isinstance(where, slice):
            return self._with_items(found)
        return found

    def _with_items(self, items: list[T]) -> "TableList[T]":
        """Return a table like this one that holds only some of its items."""
        return type(self)(items)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each item.

        Returns
        -------
        DataFrame
            In the order of the list.

        See Also
        --------
        ebsl_rings : One of the functions whose result is such a list.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.changes_from({}).to_pandas().node.tolist()
        ['b', 'a']
        """
        return import_pandas().DataFrame(self._records())


def node_index(nodes: Iterable[Node], name: str) -> Any:
    """Make a pandas index in which a tuple stays one label."""
    return import_pandas().Index(list(nodes), name=name, tupleize_cols=False)
