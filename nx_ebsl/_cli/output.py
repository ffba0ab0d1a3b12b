"""Records as a table, CSV or JSON, written as they come."""

import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from types import MappingProxyType
from typing import IO, Any

from .._common.types import Node
from ..algebra.opinion import Opinion
from ..readwrite._files import FORMULA
from ..results._tables import OPINION_HEADER, opinion_cells, printable, share

PAIR_COLUMNS = ("source", "target", "b", "d", "u", "p", "n", "expectation")
#: The headers of the results that may have no records to take them from.
_OF_A_MEMBER = ("role", "node", "accepted", "first_seen")
RING_COLUMNS = ("ring", "score", "inner", "outer", *_OF_A_MEMBER)
PART_COLUMNS = ("witness", "reported_p", "reported_n", "weight", "p", "n", "path")

Records = Iterable[Sequence[Any]]


def say(message: str) -> None:
    with suppress(OSError):  # a closed standard error must not prevent the answer
        print(f"nx-ebsl: {printable(message)}", file=sys.stderr)


def _write_csv(stream: IO[str], columns: Sequence[str], records: Records) -> None:
    # The csv module quotes a carriage return only if it is part of the line end.
    writer = csv.writer(stream, lineterminator="\n")
    quoting = csv.writer(stream, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    for record in records:
        cells = [x if type(x) is float else _cell(x) for x in record]
        odd = any(isinstance(x, str) and "\r" in x for x in cells)
        (quoting if odd else writer).writerow(cells)


def _cell(value: Any) -> Any:
    """Text gets an apostrophe wherever a spreadsheet could start a formula."""
    if isinstance(value, int | float | None):
        return value
    text = " → ".join(map(str, value)) if isinstance(value, list) else str(value)
    return FORMULA.sub("'", text)


def _write_json(stream: IO[str], columns: Sequence[str], records: Records) -> None:
    stream.write("[")
    separator = "\n"
    for record in records:
        named = dict(zip(columns, record, strict=True))
        stream.write(separator + json.dumps(named, default=str))
        separator = ",\n"
    stream.write("\n]\n")


_WRITERS = {"csv": _write_csv, "json": _write_json}


def write_records(
    stream: IO[str], form: str, records: list[dict[str, Any]], columns: Iterable[str]
) -> None:
    header = list(records[0] if records else columns)
    _WRITERS[form](stream, header, (list(x.values()) for x in records))


def write_verdicts(
    stream: IO[str],
    form: str,
    verdicts: Iterable[tuple[Node, Node, Opinion]],
    sources: Iterable[Node],
    targets: Iterable[Node],
    notes: Mapping[Node, str],
    counts: Mapping[str, Mapping[Node, float]] = MappingProxyType({}),
) -> None:
    """Write each verdict as it comes.

    The `sources` and `targets` are the names that may appear. They set the widths.
    """
    if form != "table":
        records = (
            (u, v, *x, x.p, x.n, x.expectation(), *(y[v] for y in counts.values()))
            for u, v, x in verdicts
        )
        _WRITERS[form](stream, [*PAIR_COLUMNS, *counts], records)
        return
    left = [max([6, *map(len, map(printable, x))]) for x in (sources, targets)]
    right = 6, 9, 11, 10, 10, 11, *[6] * len(counts)
    places = [f"{{:<{x}}}" for x in left] + [f"{{:>{x}}}" for x in right]
    line = "  ".join([*places, "{}"])

    def write(*cells: Any) -> None:
        stream.write(line.format(*cells).rstrip() + "\n")

    last = "note" if notes else ""
    write("source", "target", *OPINION_HEADER, "expectation", *counts, last)
    for u, v, x in verdicts:
        figures = *opinion_cells(x), share(x.expectation())
        counted, note = (y[v] for y in counts.values()), notes.get(v, "")
        write(printable(u), printable(v), *figures, *counted, note.partition(",")[0])


def tally(target: Node, ranked: list[Any]) -> tuple[str, list[Any]]:
    """How the observers stand, and their order with those who know nothing last."""
    informed = [x for x in ranked if x[1].u < 0.99995]  # the table would show 1.0000
    blank = [x for x in ranked if x[1].u >= 0.99995]
    trust = sum(x.p >= 2 * x.n for _, x in informed)
    distrust = sum(x.n >= 2 * x.p for _, x in informed)
    heading = (
        f"Observers of {printable(target)}: {trust:,} trust, {distrust:,} distrust, "
        f"{len(informed) - trust - distrust:,} are divided, {len(blank):,} have no "
        "evidence"
    )
    return heading, informed + blank
