"""How opinions moved between two answers."""

from typing import Any, NamedTuple

from .._common.types import Node
from ..algebra.opinion import Opinion
from ._tables import Figure, Table, TableList, amount, share

__all__ = ["Change", "Changes"]


class Change(NamedTuple):
    """One node with both of its opinions.

    Attributes
    ----------
    node : node
    before, after : Opinion
        Where an answer lacks the node, that opinion is fully uncertain.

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

    Its records have the ``node``, the ``change`` in its expectation, and the figures of
    both opinions, such as ``before_b`` and ``after_expectation``.

    See Also
    --------
    OpinionMap.changes_from : What differs between two answers.

    Examples
    --------
    >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
    >>> round(row.changes_from({}).to_dict()["records"][0]["change"], 3)
    0.2
    """

    def _records(self) -> list[dict[str, Any]]:
        return [
            {"node": node, "change": after.expectation() - before.expectation()}
            | {f"before_{name}": x for name, x in before.to_dict().items()}
            | {f"after_{name}": x for name, x in after.to_dict().items()}
            for node, before, after in self
        ]

    def _table(self, shown: int = 20) -> Table:
        rows = []
        for node, old, new in self[:shown]:
            before, after = old.expectation(), new.expectation()
            moved = Figure(f"{after - before:+.4f}"), share(before), share(after)
            rows.append([str(node), *moved, *map(amount, (old.p, old.n, new.p, new.n))])
        caption = f"Changes in expectation: the largest {len(rows):,} of {len(self):,}"
        header = "node", "change", "before", "after"
        return caption, (*header, "p before", "n before", "p after", "n after"), rows
