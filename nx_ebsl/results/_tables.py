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
OPINION_HEADER = ("belief", "disbelief", "uncertainty", "p", "n")


class Figure(str):
    """A formatted number. Columns of these are aligned to the right."""


def share(value: float) -> Figure:
    return Figure(f"{value:.4f}")


def amount(value: float) -> Figure:
    readable = value == 0 or 0.01 <= value < 1e9
    return Figure(f"{value:.3f}" if readable else f"{value:.3g}")


def opinion_cells(x: Opinion) -> list[Figure]:
    return [*map(share, x), amount(x.p), amount(x.n)]


def verdict(x: Opinion) -> str:
    return f"belief {x.b:.3f}, disbelief {x.d:.3f}, uncertainty {x.u:.3f}"


def printable(value: object) -> str:
    """`value` as text, with line breaks and terminal escapes spelled out."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(ch if ch.isprintable() else repr(ch)[1:-1] for ch in text)


def some_names(nodes: Iterable[Node]) -> str:
    names = list(map(str, islice(nodes, 7)))
    return ", ".join([*names[:5], "…"] if len(names) > 6 else names)


def escaped(text: str) -> str:
    # Jupyter would typeset what stands between two dollar signs.
    return html.escape(text).replace("$", "<span>$</span>")


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    columns = []
    for cells in zip(header, *rows, strict=True):
        align = str.rjust if any(isinstance(x, Figure) for x in cells) else str.ljust
        texts = [printable(cell) for cell in cells]
        width = max(map(len, texts))
        columns.append([align(text, width) for text in texts])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def html_table(
    header: Iterable[str], rows: Iterable[Iterable[str]], caption: str = ""
) -> str:
    """The cells and the caption must be HTML already."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{x}</{tag}>' for x in cells)}</tr>"

    caption = caption and f"<caption>{caption}</caption>"
    head, body = line("th", header), "".join(line("td", x) for x in rows)
    return f"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>"


class PrintsAsTable:
    """Shows `_table()` as text and in Jupyter, and gives `_records()` as plain data."""

    def _table(self, shown: int = ...) -> Table:
        raise NotImplementedError

    def _footnotes(self) -> list[str]:
        return []

    def _records(self) -> list[dict[str, Any]]:
        raise NotImplementedError

    def _summary(self) -> dict[str, Any]:
        """What `to_dict` has beside the records."""
        return {}

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, which `json.dumps` takes.

        Returns
        -------
        dict
            Under "records" is a dict for each row, as the command writes it. Other keys
            describe the whole. A node that JSON has no type for becomes text.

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
            The most rows to show.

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
        table = self._table() if k is None else self._table(check.count("k", k))
        notes = map(printable, self._footnotes())
        return "\n".join([printable(table[0]), text_table(*table[1:]), *notes])

    def __repr__(self) -> str:
        return self.to_string()

    def _repr_html_(self) -> str:
        caption, header, rows = self._table()
        cells = (map(escaped, row) for row in rows)
        table = html_table(map(escaped, header), cells, escaped(caption))
        return table + "".join(f"<p>{escaped(x)}</p>" for x in self._footnotes())


class TableMapping(PrintsAsTable, Mapping[K, T]):
    """A read-only mapping with a caption."""

    _caption: str

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _summary(self) -> dict[str, Any]:
        return {"caption": self._caption}


class TableList(PrintsAsTable, list[T]):
    """A list whose slices are tables too."""

    def __getitem__(self, where: Any) -> Any:
        found = super().__getitem__(where)
        return type(self)(found) if isinstance(where, slice) else found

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
    """A pandas index in which a tuple stays one label."""
    return import_pandas().Index(list(nodes), name=name, tupleize_cols=False)
