"""How verdicts vary when the ratings are drawn again."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._common.text import plural
from .._common.types import Node
from ._tables import Figure, Table, TableMapping, import_pandas, node_index, share

__all__ = ["Bootstrap"]


class Spread(NamedTuple):
    """How one verdict varies over the resamples. `Bootstrap` describes the fields."""

    low: float
    high: float
    rank_low: int
    rank_high: int
    turned: float
    expectation: float


class Bootstrap(TableMapping[Node, Spread]):
    """A mapping from node to how its verdict varies. It prints as a table.

    Each value is a named tuple:

    ``low``, ``high``
        The ends of the percentile interval of the expectation.
    ``rank_low``, ``rank_high``
        The same for the rank, where 1 is the best. Users are ranked among users, and
        things among things. Nodes that tie could have any of the ranks that they share,
        so ``rank_low`` counts the best of those and ``rank_high`` the worst. As in
        `OpinionMap.ranked`, the observer comes after all other nodes except blocked
        ones.
    ``turned``
        The share of the resamples in which the expectation is strictly on the other
        side of 0.5. It is 0 for a verdict of 0.5, which takes no side.
    ``expectation``
        The expectation for the original ratings.

    Attributes
    ----------
    source : node
        The observer.
    n_resamples : int
        How many resamples were drawn.
    unsettled : int
        The number of resamples that did not converge. The results leave those out.
    confidence_level : float
        The share of the resamples that each interval should contain.
    rule : str
        The name of the rule.

    See Also
    --------
    ebsl_bootstrap : Resample the ratings, and see how verdicts vary.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("me", "ann", 6), ("me", "ann", -2)])
    >>> spread = ebsl.ebsl_bootstrap(log, "me", seed=0)["ann"]
    >>> spread.expectation, round(spread.low, 3), round(spread.high, 3)
    (0.7, 0.167, 0.929)
    """

    def __init__(
        self,
        index: Mapping[Node, int],
        columns: Mapping[str, np.ndarray],
        *,
        source: Node,
        n_resamples: int,
        unsettled: int,
        confidence_level: float,
        rule: str,
        things: Collection[Node],
        blocked: Collection[Node],
        notes: Collection[str],
    ) -> None:
        self._index = index
        #: An array for each field of `Spread`, in the order of `index`.
        self._columns = columns
        self.source = source
        self.n_resamples = n_resamples
        self.unsettled = unsettled
        self.confidence_level = confidence_level
        self.rule = rule
        #: The nodes whose verdict is functional trust.
        self._things = frozenset(things)
        self._blocked = frozenset(blocked)
        self._notes = list(notes)
        self._caption = (
            f"The view of {source} by {rule}: {100 * confidence_level:g}% intervals "
            f"from {plural(n_resamples - unsettled, 'resample')}"
        )

    def __getitem__(self, node: Node) -> Spread:
        place = self._index[node]
        figures = [self._columns[name][place].item() for name in Spread._fields]
        return Spread(*figures)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def to_pandas(self) -> Any:
        """A DataFrame indexed by node, in graph order.

        Returns
        -------
        DataFrame
            It has ``low, high, rank_low, rank_high, turned, expectation``, and the kind
            of ``trust`` that each verdict is about.

        See Also
        --------
        ebsl_bootstrap : Resample the ratings, and see how verdicts vary.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("me", "ann", 6), ("me", "ann", -2)])
        >>> table = ebsl.ebsl_bootstrap(log, "me", seed=0).to_pandas()
        >>> table.query("turned > 0.05").index.tolist()
        ['ann']
        """
        columns: dict[str, Any] = {name: self._columns[name] for name in Spread._fields}
        columns["trust"] = [self._trust_in(node) for node in self]
        return import_pandas().DataFrame(columns, index=node_index(self, "node"))

    def _trust_in(self, node: Node) -> str:
        """Return the kind of trust that a node's verdict is about."""
        return "functional" if node in self._things else "referral"

    def _records(self) -> list[dict[str, Any]]:
        """Return each node with its figures, in graph order."""
        return [
            {"node": node, **spread._asdict(), "trust": self._trust_in(node)}
            for node, spread in self.items()
        ]

    def _summary(self) -> dict[str, Any]:
        """Return the question, and how many resamples the figures rest on."""
        return super()._summary() | {
            "source": self.source,
            "rule": self.rule,
            "n_resamples": self.n_resamples,
            "unsettled": self.unsettled,
            "confidence_level": self.confidence_level,
        }

    def _table(self, shown: int = 20) -> Table:
        """Return the verdicts that turn most often; of equal ones, the least steady."""
        columns = self._columns
        width = columns["high"] - columns["low"]
        places = np.lexsort((-width, -columns["turned"]))[:shown]
        nodes = list(self)
        has_both_kinds = 0 < len(self._things) < len(self)

        header = ["node", "expectation", "low", "high", "ranks", "turned"]
        if has_both_kinds:
            header.append("among")
        rows = []
        for place in places.tolist():
            node = nodes[place]
            row = self._row(node)
            if has_both_kinds:
                row.append("things" if node in self._things else "users")
            rows.append(row)
        if len(self) > shown:
            rows.append([f"{len(self) - shown:,} more"] + [""] * (len(header) - 1))
        return self._caption, header, rows

    def _row(self, node: Node) -> list[str]:
        """Return the table's cells for one node."""
        spread = self[node]
        if node in self._blocked:
            expectations = [Figure("blocked"), Figure(""), Figure("")]
        else:
            figures = spread.expectation, spread.low, spread.high
            expectations = [share(figure) for figure in figures]
        ranks = f"{spread.rank_low:,}"
        if spread.rank_high != spread.rank_low:
            ranks += f" to {spread.rank_high:,}"
        return [str(node), *expectations, Figure(ranks), Figure(f"{spread.turned:.1%}")]

    def _footnotes(self) -> list[str]:
        """Return how the rows are ordered, and what limits the figures."""
        notes = ["Those that turn to the other side of 0.5 most often come first."]
        if self.unsettled:
            notes.append(
                f"{self.unsettled:,} of {plural(self.n_resamples, 'resample')} did not "
                "settle, and the figures are from the others."
            )
        return notes + self._notes
