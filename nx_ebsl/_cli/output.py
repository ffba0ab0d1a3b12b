"""Records and verdicts as a table, CSV or JSON, written as they come."""

import csv
import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from .._common.types import Node
from ..algebra.opinion import Opinion
from ..readwrite._files import FORMULA
from ..results._tables import OPINION_HEADER, opinion_cells, printable, share
from .streams import Stream

#: How many rows a table shows, unless --top says otherwise.
TABLE_ROWS = 20
_VERDICT_COLUMNS = ("source", "target", "b", "d", "u", "p", "n", "expectation")
#: The widths in a table of belief, disbelief, uncertainty, p, n and expectation.
_FIGURE_WIDTHS = (6, 9, 11, 10, 10, 11)
_COUNT_WIDTH = 6

#: An observer, a target, and the opinion of the one about the other.
Verdict: TypeAlias = tuple[Node, Node, Opinion]
Rows: TypeAlias = Iterable[Sequence[Any]]


def _write_csv(stream: Stream, header: Sequence[str], rows: Rows) -> None:
    """Write rows as CSV that is safe to open in a spreadsheet."""
    writer = csv.writer(stream, lineterminator="\n")
    # The csv module quotes a carriage return only if it is part of the line end.
    quoting = csv.writer(stream, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(header)
    for row in rows:
        # Most cells are floats, and it saves time not to make a call for those.
        cells = [cell if type(cell) is float else _csv_cell(cell) for cell in row]
        if any(isinstance(cell, str) and "\r" in cell for cell in cells):
            quoting.writerow(cells)
        else:
            writer.writerow(cells)


def _csv_cell(value: Any) -> Any:
    """A cell, with an apostrophe wherever a spreadsheet could start a formula."""
    if isinstance(value, int | float | None):
        return value
    if isinstance(value, list):  # a path
        value = " → ".join(str(node) for node in value)
    return FORMULA.sub("'", str(value))


def _write_json(stream: Stream, header: Sequence[str], rows: Rows) -> None:
    """Write rows as a list of objects, one on each line."""
    stream.write("[")
    separator = "\n"
    for row in rows:
        record = dict(zip(header, row, strict=True))
        stream.write(separator + json.dumps(record, default=str))
        separator = ",\n"
    stream.write("\n]\n")


_WRITERS = {"csv": _write_csv, "json": _write_json}


def write_rows(stream: Stream, form: str, header: Sequence[str], rows: Rows) -> None:
    """Write rows as CSV or JSON, as they come."""
    _WRITERS[form](stream, header, rows)


def write_records(
    stream: Stream, form: str, records: list[dict[str, Any]], columns: Sequence[str]
) -> None:
    """Write records as CSV or JSON. The `columns` are the header if there are none."""
    header = list(records[0]) if records else columns
    rows = (list(record.values()) for record in records)
    write_rows(stream, form, header, rows)


@dataclass(frozen=True)
class Listing:
    """Verdicts, with all that must be known of them before the first is written."""

    #: They may be solved only as they are asked for.
    verdicts: Iterable[Verdict]
    #: The names that may appear. They set the widths of a table.
    sources: Collection[Node]
    targets: Collection[Node]
    #: The targets that a table marks.
    blocked: Collection[Node] = ()
    cheats: Collection[Node] = ()
    #: Further columns, each with a count for every target.
    counts: Mapping[str, Mapping[Node, float]] = field(default_factory=dict)


def write_verdicts(stream: Stream, form: str, listing: Listing) -> None:
    """Write each verdict as it comes."""
    if form == "table":
        _write_table(stream, listing)
    else:
        header = [*_VERDICT_COLUMNS, *listing.counts]
        write_rows(stream, form, header, _rows_of(listing))


def _rows_of(listing: Listing) -> Iterator[list[Any]]:
    """The verdicts at full precision."""
    for source, target, opinion in listing.verdicts:
        row = [source, target, *opinion, opinion.p, opinion.n, opinion.expectation()]
        for count_of in listing.counts.values():
            row.append(count_of[target])
        yield row


def _write_table(stream: Stream, listing: Listing) -> None:
    """Write the verdicts for people to read."""
    line = _line_template(listing)
    note_title = "note" if listing.blocked or listing.cheats else ""
    header = ["source", "target", *OPINION_HEADER, "expectation", *listing.counts]
    stream.write(line.format(*header, note_title).rstrip() + "\n")

    for source, target, opinion in listing.verdicts:
        figures: list[str] = list(opinion_cells(opinion))
        note = ""
        if target in listing.blocked:
            # Nobody gave this bad evidence. It only makes the node rank last.
            figures[OPINION_HEADER.index("n")] = "blocked"
            note = "blocked"
        elif target in listing.cheats:
            note = "a known cheat"
        cells: list[Any] = [printable(source), printable(target), *figures]
        cells.append(share(opinion.expectation()))
        for count_of in listing.counts.values():
            cells.append(count_of[target])
        stream.write(line.format(*cells, note).rstrip() + "\n")


def _line_template(listing: Listing) -> str:
    """A template for `str.format`, with names to the left and figures to the right."""
    places = []
    for title, nodes in (("source", listing.sources), ("target", listing.targets)):
        width = max(len(printable(name)) for name in [title, *nodes])
        places.append(f"{{:<{width}}}")
    for width in _FIGURE_WIDTHS:
        places.append(f"{{:>{width}}}")
    for _ in listing.counts:
        places.append(f"{{:>{_COUNT_WIDTH}}}")
    places.append("{}")  # the note
    return "  ".join(places)
