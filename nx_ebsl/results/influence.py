"""The ratings or the users on which a verdict hangs."""

import copy
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._common.text import plural
from .._common.types import Node
from ..algebra.opinion import Opinion
from ._tables import (
    Figure,
    Table,
    TableList,
    evidence_cells,
    import_pandas,
    share,
    some_names,
)

__all__ = ["Influence"]


class Removal(NamedTuple):
    """What becomes of a verdict without one pair's ratings, or without one user.

    Attributes
    ----------
    removed : (node, node) or node
        The rater and the rated, or the user.
    opinion : Opinion
        The verdict without them.
    change : float
        Its expectation, less that of the verdict as it is.
    """

    removed: Any
    opinion: Opinion
    change: float


class Influence(TableList[Removal]):
    """A list of removals, sorted by how much each changes a verdict, largest first.

    Each item is a named tuple. It has what was `removed`, which is a pair of nodes or a
    user; the `opinion` without that; and the `change` in expectation. The list prints
    as a table.

    Attributes
    ----------
    source, target : node
        The observer, and the node that is judged.
    opinion : Opinion
        The verdict with nothing removed.
    by : {"edge", "node"}
        Whether pairs were removed, or users.
    tried : int
        How many removals were tried.
    total : int
        How many there are to try.
    complete : bool
        Whether all removals were tried, and all converged. If not, each value is still
        exact, but a removal that matters may be missing.
    unsettled : list
        The removals after which the equations did not converge. They are not in the
        list.
    rule : str
        The name of the rule.
    is_blocked : bool
        Whether the target is blocked, so that no rating affects the verdict.

    See Also
    --------
    ebsl_influence : The ratings on which a verdict depends most.
    draw_influence : The changes as bars.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 0)])
    >>> influence = ebsl.ebsl_influence(G, "me", "bo")
    >>> influence[0].removed, influence[0].change, influence.complete
    (('me', 'ann'), -0.375, True)
    """

    def __init__(
        self,
        removals: Iterable[Removal],
        *,
        source: Node,
        target: Node,
        opinion: Opinion,
        by: str,
        tried: int,
        total: int,
        unsettled: Iterable[Any],
        rule: str,
        is_blocked: bool,
    ) -> None:
        super().__init__(removals)
        self.source = source
        self.target = target
        self.opinion = opinion
        self.by = by
        self.tried = tried
        self.total = total
        self.unsettled = list(unsettled)
        self.complete = tried == total and not self.unsettled
        self.rule = rule
        self.is_blocked = is_blocked

    def _with_items(self, items: list[Removal]) -> "Influence":
        """Return the same answer, with only some of its removals."""
        other = copy.copy(self)
        other[:] = items
        return other

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each removal.

        Returns
        -------
        DataFrame
            It has what was ``removed``, the ``change``, and the ``b, d, u, p, n,
            expectation`` of the verdict without it.

        See Also
        --------
        ebsl_influence : The ratings on which a verdict depends most.

        Examples
        --------
        >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 0)])
        >>> ebsl.ebsl_influence(G, "me", "bo", by="node").to_pandas().removed.tolist()
        ['ann']
        """
        columns = ["removed", "change", *self.opinion.to_dict()]
        return import_pandas().DataFrame(self._records(), columns=columns)

    def _records(self) -> list[dict[str, Any]]:
        """Return each removal with its change, and the figures of its opinion."""
        return [
            {"removed": removed, "change": change, **opinion.to_dict()}
            for removed, opinion, change in self
        ]

    def _summary(self) -> dict[str, Any]:
        """Return the question, the verdict, and how much was tried."""
        return {
            "source": self.source,
            "target": self.target,
            "opinion": self.opinion,
            "rule": self.rule,
            "by": self.by,
            "complete": self.complete,
            "tried": self.tried,
            "total": self.total,
            "unsettled": self.unsettled,
        }

    def _table(self, shown: int = 50) -> Table:
        """Return each removal with the expectation and the evidence that are left."""
        caption = (
            f"Trust of {self.source} in {self.target}: expectation "
            f"{self.opinion.expectation():.4f}, by {self.rule}"
        )
        rows: list[list[str]] = [
            [
                self._name(removed),
                Figure(_signed(change)),
                share(opinion.expectation()),
                *evidence_cells(opinion, is_blocked=self.is_blocked),
            ]
            for removed, opinion, change in self[:shown]
        ]
        if len(self) > shown:
            rows.append([f"{len(self) - shown:,} more", "", "", "", ""])
        return caption, ["without", "change", "expectation", "p", "n"], rows

    def _name(self, removed: Any) -> str:
        """Return a pair or a user as text."""
        if self.by == "node":
            return str(removed)
        rater, rated = removed
        return f"{rater} → {rated}"

    def _footnotes(self) -> list[str]:
        """Return how much was tried, and anything else that limits the answer."""
        notes = [_how_much_was_tried(self)]
        if self.unsettled:
            names = some_names(map(self._name, self.unsettled))
            notes.append(f"The equations did not settle without: {names}.")
        if self.is_blocked:
            notes.append(f"{self.target} is blocked, whatever others say.")
        return notes


def _signed(change: float) -> str:
    """Format a change with its sign. One that rounds to 0 has none."""
    if round(change, 4) == 0:
        return "0.0000"
    return f"{change:+.4f}"


def _how_much_was_tried(influence: Influence) -> str:
    """Say whether the list is complete, in one sentence."""
    noun = "pair" if influence.by == "edge" else "other user"
    tried = f"tried {influence.tried:,} of {plural(influence.total, noun)}"
    if influence.complete:
        return f"Complete: {tried}."
    if influence.tried == influence.total:
        return f"Not complete: {tried}, but not all settled."
    return f"Not complete: {tried}, the most likely to matter."
