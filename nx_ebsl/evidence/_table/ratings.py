"""From tables to ratings: decide the layout, read the cells, and name the nodes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._common.errors import warn
from .._edges import FUNCTIONAL, Edges
from .._ratings import Ratings, Rows
from . import cells, words
from .layout import decide
from .names import Names, lookalikes
from .table import Hints, Table
from .values import Values


def read_tables(tables: Sequence[tuple[Table, Hints]]) -> Ratings:
    """The ratings of some tables that share their names. Warns of what was guessed."""
    parts, both_ways = [], []
    for table, hints in tables:
        table = table if table.exact else _without_totals(table)
        layout = decide(table, hints)
        table.notes.append(str(layout))
        values = (
            Values(table, layout.roles, hints)
            if layout.roles
            else _unstacked(table, hints)
        )
        if hints.skip_missing and (missing := values.missing()).any():
            table.doubt(
                f"left out {missing.sum():,} of {len(missing):,} rows for missing "
                f"evidence, the first at {table.unit} "
                f"{values.table.numbers[missing.argmax()]}"
            )
            values.table = values.table.keep(~missing)
        parts.append((values, *values.kinds()))
        both_ways.append(layout.both_ways)

    evidence = [values.evidence(is_edge) for values, is_edge, _ in parts]
    names = Names(parts)
    chunks, start = [], 0
    for (values, is_edge, functional), (p, n), both in zip(
        parts, evidence, both_ways, strict=True
    ):
        source, target = map(np.ascontiguousarray, names.ends[start : start + len(p)].T)
        start += len(p)
        rows = Rows(Edges(source, target, p, n), functional, values.times())
        twice = (
            values.both_ways() if "direction" in values.roles else np.full(len(p), both)
        )
        if twice.any() or not is_edge.all():
            rows = _mirrored(values, rows, is_edge, twice)
        chunks.append(rows)

    _doubt_names(parts[-1][0], names, chunks)
    for table, _ in tables:
        for doubt in table.doubts:
            warn(doubt)
    return Ratings(names.nodes, names.index, chunks)


def _without_totals(table: Table) -> Table:
    """Leave out a last row that sums up the others."""
    if len(table) < 2:
        return table
    last = table.row(-1)
    texts = [x for x in last if not cells.is_empty(x) and not cells.is_number(x)]
    labelled = any(isinstance(x, str) and words.TOTAL.fullmatch(x) for x in texts)
    gaps = sum(
        cells.is_empty(x) and not cells.is_empty(y)
        for x, y in zip(last, table.row(-2), strict=True)
    )
    if not (labelled or (gaps > 1 and not texts)):
        return table

    def adds_up(column: cells.Column) -> bool:
        *above, total = cells.numbers(cells.listed(column), ".").tolist()
        return sum(map(bool, above)) > 1 and math.isclose(sum(above), total)

    # A trader may be called Total. So the row must lack an end, or have the sum.
    lacks_end = labelled and len(texts) == 1 and any(map(cells.is_empty, last[:2]))
    recurs = any(
        x in cells.listed(column[:-1])
        for x in texts[:1]
        for column in table.columns[:2]
    )
    if not (lacks_end or (not recurs and any(map(adds_up, table.columns)))):
        return table
    table.doubts.append(
        f"{table.where(-1)} was left out as a row of totals; delete it to confirm that"
    )
    cut_short = {
        k: line for k, line in table.cut_short.items() if line != table.numbers[-1]
    }
    return replace(table.keep(slice(-1)), cut_short=cut_short)


def _unstacked(table: Table, hints: Hints) -> Values:
    """A matrix as a row for each entry. An empty cell or a 0 is no rating."""
    columns, as_text = table.columns, table.delimiter is not None

    def numbered(size: int) -> cells.Column:
        return cells.of_objects([str(i) if as_text else i for i in range(size)])

    if table.header is None:
        sources, targets = numbered(len(table)), numbered(len(columns))
    elif not len(table) or not (
        cells.is_number(table.row(0)[0]) and len(columns) == len(table)
    ):
        sources, targets, columns = (
            columns[0],
            cells.of_objects(table.header[1:]),
            columns[1:],
        )
    else:  # only the columns have labels
        sources = targets = cells.of_objects(table.header)
    entries = np.column_stack(cells.alike(columns)).ravel()
    codes, found = cells.distinct(entries)
    rated = [
        not (cells.is_missing(x) or 0 in (cells.number(x), cells.number(x, ",")))
        for x in found
    ]
    (at,) = np.nonzero(np.array(rated, dtype=bool)[codes])
    row, column = np.divmod(at, len(columns))
    low, high = hints.scale or (1, 1)
    if low <= 0 <= high and any(cells.number(x) == 0 for x in found):
        table.doubt(
            "a 0 in a matrix is no rating, though it is on the scale; if it is one, "
            "list the ratings in rows"
        )
    labels = [
        x.strip() if as_text else x for x in cells.listed(sources) + targets.tolist()
    ]
    entry_rows = replace(
        table,
        header=None,
        columns=[sources[row], targets[column], entries[at]],
        numbers=table.numbers[row],
        nodes=list(dict.fromkeys(labels)),
        exact=True,
    )
    return Values(entry_rows, {"source": 0, "target": 1, "rating": 2}, hints)


def _mirrored(
    values: Values, rows: Rows, is_edge: np.ndarray, twice: np.ndarray
) -> Rows:
    """The rows that are edges, each undirected one followed by its reverse."""
    for row in np.flatnonzero(twice & rows.functional)[:1]:
        raise ValueError(
            f"{values.table.where(row)}: a functional edge needs a direction; to read "
            "each row one way, pass directed=True"
        )
    twice = twice & (rows.edges.source != rows.edges.target)
    which = np.repeat(np.arange(len(is_edge)), is_edge * (1 + twice))
    rows = rows[which]
    back = np.flatnonzero(np.diff(which) == 0) + 1
    source, target = rows.edges.source, rows.edges.target
    source[back], target[back] = target[back], source[back]
    return rows


def _doubt_names(last: Values, names: Names, chunks: list[Rows]) -> None:
    table, hints, nodes = last.table, last.hints, names.nodes
    rates_things = (
        hints.kind is None
        and "kind" not in last.roles
        and table.header is not None
        and words.word(table.header[last.roles["target"]]) in words.THINGS
    )
    if (rates_things or hints.kind == FUNCTIONAL) and not hints.target_prefix:
        is_user = np.zeros(len(nodes), dtype=bool)
        for rows in chunks:
            is_user[rows.edges.source] = True
            if not rates_things:
                is_user[rows.edges.target[~rows.functional]] = True
        targets = chunks[-1].edges.target
        both = (nodes[i] for i in np.unique(targets[is_user[targets]]))
        clash = next((x for x in both if rates_things or isinstance(x, int)), None)
        if clash is not None:
            table.doubt(
                f"{clash} is both a user and a rated thing, and was read as one node; "
                "if they are two, keep them apart with "
                + ("kind='functional' and " if rates_things else "")
                + "target_prefix='item '"
            )
    typed_by_hand = (
        hints.nodetype is None and table.delimiter and not (table.exact or names.typed)
    )
    if (
        typed_by_hand
        and nodes
        and str in (type(nodes[0]), type(nodes[-1]))
        and (twins := lookalikes(nodes))
    ):
        table.doubt(
            f"the names {twins[0]!a} and {twins[1]!a} look alike, but were read as two "
            "nodes; join them, or confirm that, with nodetype="
        )
