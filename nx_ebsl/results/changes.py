"""How opinions moved between two answers."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .._common.types import Node
from ..algebra.opinion import Opinion
from ._tables import Figure, Table, TableList, evidence_cells, share

__all__ = ["Change", "Changes"]


class Change(NamedTuple):
    """One node with both of its opinions.

    Attributes
    ----------
    node : node
    before, after : Opinion
        If one of the two results lacks the node, that opinion is fully uncertain.

    See Also
    --------
    OpinionMap.changes_from : What differs between two answers.

    Examples
    --------
    >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
    >>> node, before, after = row.changes_from({})[0]
    >>> node, before.u, after.b
    ('b', 1.0, 0.6)
    """

    node: Node
    before: Opinion
    after: Opinion


class Changes(TableList[Change]):
    """A list of `Change`, the largest first. It prints as a table.

    Its records have the ``node``, the ``change`` in its expectation, and the values of
    both opinions, such as ``before_b`` and ``after_expectation``.

    Parameters
    ----------
    iterable : iterable of Change, optional
        The items of the list.
    blocked_before, blocked_after : iterable of nodes, optional
        The nodes that are blocked in the earlier and in the later answer. The table
        says "blocked" in place of their negative evidence. The records keep the number.

    See Also
    --------
    OpinionMap.changes_from : What differs between two answers.

    Examples
    --------
    >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
    >>> round(row.changes_from({}).to_dict()["records"][0]["change"], 3)
    0.2
    """

    # Pickles of older releases lack these two.
    _blocked_before: frozenset[Node] = frozenset()
    _blocked_after: frozenset[Node] = frozenset()

    def __init__(
        self,
        iterable: Iterable[Change] = (),
        /,
        *,
        blocked_before: Iterable[Node] = (),
        blocked_after: Iterable[Node] = (),
    ) -> None:
        super().__init__(iterable)
        self._blocked_before = frozenset(blocked_before)
        self._blocked_after = frozenset(blocked_after)

    def _with_items(self, items: list[Change]) -> "Changes":
        """Return some of the changes, with the same nodes blocked."""
        return type(self)(
            items,
            blocked_before=self._blocked_before,
            blocked_after=self._blocked_after,
        )

    def _records(self) -> list[dict[str, Any]]:
        """Return each node with its change, and the figures of both opinions."""
        records = []
        for node, before, after in self:
            change = after.expectation() - before.expectation()
            record = {"node": node, "change": change}
            for name, figure in before.to_dict().items():
                record[f"before_{name}"] = figure
            for name, figure in after.to_dict().items():
                record[f"after_{name}"] = figure
            records.append(record)
        return records

    def _table(self, shown: int = 20) -> Table:
        """Return the largest changes, with the expectations and the evidence."""
        rows = [self._row(change) for change in self[:shown]]
        caption = f"Changes in expectation: the largest {len(rows):,} of {len(self):,}"
        header = ["node", "change", "before", "after"]
        header += ["p before", "n before", "p after", "n after"]
        return caption, header, rows

    def _row(self, change: Change) -> list[str]:
        """Return the table's cells for one node."""
        node, before, after = change
        move = after.expectation() - before.expectation()
        return [
            str(node),
            Figure(f"{move:+.4f}"),
            share(before.expectation()),
            share(after.expectation()),
            *evidence_cells(before, is_blocked=node in self._blocked_before),
            *evidence_cells(after, is_blocked=node in self._blocked_after),
        ]
