"""One observer's opinions with more than two outcomes, of many nodes."""

from collections.abc import Collection, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from .._common import check
from .._common.types import Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra._outcomes import Outcome, as_outcome, require_known, require_numbers
from ..algebra.multinomial import MultinomialOpinion, equal_rates, of_evidence
from . import _tables as tables

__all__ = ["OutcomeMap"]

_RANKINGS = ("expectation", "lower_bound", "upper_bound", "uncertainty")
#: The most rows that a table shows by default, and the most outcomes.
_ROWS = 20
_COLUMNS = 10


class Cells(NamedTuple):
    """Evidence for only those nodes and outcomes that have any, node by node."""

    #: Where the cells of each node begin, and where the last one's end.
    starts: Ints
    #: For each cell, the place of its outcome.
    columns: Ints
    amounts: Floats


class OutcomeMap(tables.TableMapping[Node, MultinomialOpinion]):
    """A mapping from node to `MultinomialOpinion`, as `ebsl_outcomes` returns it.

    All opinions have the same outcomes, with equal base rates. Where no evidence
    arrives, the opinion is fully uncertain.

    See Also
    --------
    ebsl_outcomes : The stars or the votes, as one observer sees them.
    OpinionMap : The same for good and bad.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("me", "ann", 6)])
    >>> log.add("ann", "lunch", kind="functional", outcome="soup")
    >>> ebsl.ebsl_outcomes(log, "me", outcomes=["soup", "salad"])
    Outcomes as me sees them, with the expected share of each
    node   evidence  uncertainty    soup   salad
    lunch     0.750       0.7273  0.6364  0.3636
    """

    def __init__(
        self,
        caption: str,
        index: Mapping[Node, int],
        outcomes: tuple[Outcome, ...],
        cells: Cells,
        c: float,
        *,
        least_is_best: bool = False,
        own: int | None = None,
        blocked: Collection[Node] = (),
    ) -> None:
        self._caption = caption
        self._index = index
        self._outcomes = outcomes
        self._starts, self._columns, self._amounts = cells
        self._c = float(c)
        #: Whether the outcomes are on a scale such as (5, 1).
        self._least_is_best = least_is_best
        #: The place at which an observer meets themselves, and has no opinion.
        self._own = own
        self._blocked = [node for node in blocked if node in index]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def __contains__(self, node: object) -> bool:
        return node in self._index

    def __getitem__(self, node: Node) -> MultinomialOpinion:
        place = self._index[node]
        cells = slice(self._starts[place], self._starts[place + 1])
        amounts = np.zeros(len(self._outcomes))
        amounts[self._columns[cells]] = self._amounts[cells]
        evidence = dict(zip(self._outcomes, amounts.tolist(), strict=True))
        return of_evidence(evidence, equal_rates(self._outcomes), self._c)

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        """All outcomes that are possible, in order.

        See Also
        --------
        ebsl_outcomes : It describes the default outcomes.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("me", "ann", 4)], scale=(1, 5), outcomes=True)
        >>> ebsl.ebsl_outcomes(log, "me").outcomes
        (1, 2, 3, 4, 5)
        """
        return self._outcomes

    def ranked(
        self,
        k: int | None = None,
        *,
        outcome: Outcome | None = None,
        by: str = "expectation",
        level: float = 0.95,
        worst: bool = False,
    ) -> list[tuple[Node, MultinomialOpinion]]:
        """The `k` best nodes with their opinions, best first; ties in graph order.

        The best have the greatest mean outcome, or the least on a scale such as
        ``(5, 1)``. Blocked nodes are the worst of all.

        Parameters
        ----------
        k : int, optional
            How many to return. All by default.
        outcome : number or str, optional
            Rank by the probability of this outcome, and not by the mean. It is needed
            if the outcomes are strings.
        by : {"expectation", "lower_bound", "upper_bound", "uncertainty"}
            Order by the mean or the probability itself, or by an end of its credible
            interval. "lower_bound" is the worse end, so it favours nodes with much
            evidence. For the mean, the interval is a normal approximation.
            "uncertainty" puts the least known first.
        level : float, default 0.95
            The level of that interval.
        worst : bool, default False
            Reverse the order, so that the worst come first.

        Returns
        -------
        list of (node, MultinomialOpinion)
            In the order that was asked for.

        Raises
        ------
        ValueError
            If the outcomes are strings, and no `outcome` is named.

        See Also
        --------
        OutcomeMap.to_pandas : All values as a table.

        Examples
        --------
        >>> stars = [("me", "inn", 2), ("me", "cafe", 5)]
        >>> options = {"scale": (1, 5), "kind": "functional", "outcomes": True}
        >>> row = ebsl.ebsl_outcomes(ebsl.EvidenceLog(stars, **options), "me")
        >>> row.ranked(1)[0][0], row.ranked(1, outcome=2)[0][0]
        ('cafe', 'inn')
        """
        if k is not None:
            check.count("k", k)
        check.one_of("by", by, _RANKINGS)
        check.proper_fraction("level", level)
        if by == "uncertainty":
            scores = -self._totals()
        elif outcome is None:
            scores = self._scores_by_mean(by, level)
        else:
            scores = self._scores_by_outcome(outcome, by, level)
        if not check.flag("worst", worst):
            scores = -scores

        # Nodes go first by their group, and then by their score.
        groups = np.zeros(len(self), dtype=np.int8)
        if self._own is not None:
            groups[self._own] = 1
        groups[[self._index[node] for node in self._blocked]] = -1 if worst else 2
        nodes = list(self)
        best = np.lexsort((scores, groups))[:k].tolist()
        return [(nodes[place], self[nodes[place]]) for place in best]

    def _scores_by_mean(self, by: str, level: float) -> Floats:
        """Each node's mean outcome or a bound on it, so that more is better."""
        from scipy import special  # slow to import, and seldom needed

        advice = "name the outcome to rank by, as in ranked(outcome=...)"
        require_numbers(self._outcomes, "a ranking by the mean", advice)
        means, deviations = self._means_and_deviations()
        if self._least_is_best:
            means = -means
        if by == "expectation":
            return means
        # That is the exact deviation of the mean, under the Dirichlet distribution.
        errors = deviations / np.sqrt(self._totals() + self._c + 1)
        margins = special.ndtri((1 + level) / 2) * errors
        return means - margins if by == "lower_bound" else means + margins

    def _scores_by_outcome(self, outcome: Outcome, by: str, level: float) -> Floats:
        """Each node's probability of one outcome, or a bound on it."""
        require_known([outcome], self._outcomes)
        is_it = self._columns == self._outcomes.index(as_outcome(outcome))
        p = self._sums(self._amounts * is_it)
        n = self._sums(self._amounts * ~is_it)
        opinions = OpinionArray(p, n, self._c)
        a = 1 / len(self._outcomes)
        if by == "expectation":
            return opinions.expectation(a)
        lower, upper = opinions.interval(level, a)
        return lower if by == "lower_bound" else upper

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each node.

        Its columns are ``u``; then ``mean`` and ``std``, if the outcomes are numbers;
        and then two for each outcome, such as ``evidence_5`` and ``expectation_5``.

        Returns
        -------
        DataFrame
            Indexed by node.

        See Also
        --------
        OutcomeMap.ranked : The best or the worst nodes.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("me", "ann", 4)], scale=(1, 5), outcomes=True)
        >>> ebsl.ebsl_outcomes(log, "me").to_pandas().evidence_4.tolist()
        [0.0, 1.0]
        """
        evidence = np.zeros((len(self), len(self._outcomes)))
        evidence[self._rows(), self._columns] = self._amounts
        wholes = self._totals() + self._c
        expectation = (evidence + self._c / len(self._outcomes)) / wholes[:, None]

        columns = {"u": self._c / wholes}
        if self._are_numbers():
            columns["mean"], columns["std"] = self._means_and_deviations()
        for figure, values in (("evidence", evidence), ("expectation", expectation)):
            for place, name in enumerate(names_of(self._outcomes)):
                columns[f"{figure}_{name}"] = values[:, place]
        index = tables.node_index(self, "node")
        return tables.import_pandas().DataFrame(columns, index=index)

    # The figures of all nodes at once

    def _rows(self) -> Ints:
        """For each cell, the place of its node."""
        return np.repeat(np.arange(len(self)), np.diff(self._starts))

    def _sums(self, values: Floats) -> Floats:
        """For each node, the sum of a value over its cells."""
        return np.bincount(self._rows(), values, len(self)).astype(float)

    def _totals(self) -> Floats:
        """All the evidence about each node."""
        return self._sums(self._amounts)

    def _are_numbers(self) -> bool:
        """Whether the outcomes have a mean."""
        return not any(isinstance(outcome, str) for outcome in self._outcomes)

    def _means_and_deviations(self) -> tuple[Floats, Floats]:
        """The `mean` and the `std` of each node's opinion."""
        values = np.array(self._outcomes, dtype=float)
        cell_values = values[self._columns]
        wholes = self._totals() + self._c
        # The base rates count as `c` further ratings, spread evenly over the outcomes.
        # Distances from their mean keep equal opinions equal, whatever the rounding.
        middle = values.mean()
        means = middle + self._sums(self._amounts * (cell_values - middle)) / wholes
        squares = self._sums(self._amounts * (cell_values - means[self._rows()]) ** 2)
        squares += self._c * (values.var() + (middle - means) ** 2)
        return means, np.sqrt(squares / wholes)

    # As a table

    def _table(self, shown: int = _ROWS) -> tables.Table:
        header = ["node", "evidence", "uncertainty"]
        if self._are_numbers():
            header += ["mean", "std"]
        header += names_of(self._outcomes)[:_COLUMNS]
        rows = [self._table_row(node) for node in islice(self, shown)]
        if len(self) > shown:
            rest = f"… {len(self) - shown:,} more"
            rows.append([rest] + [""] * (len(header) - 1))
        return self._caption, header, rows

    def _table_row(self, node: Node) -> list[str]:
        """The cells of one node."""
        opinion = self[node]
        evidence = tables.amount(sum(opinion.evidence.values()))
        if node in self._blocked:
            evidence = tables.Figure("blocked")
        row = [str(node), evidence, tables.share(opinion.u)]
        if self._are_numbers():
            row.append(tables.Figure(f"{opinion.mean():.3f}"))
            row.append(tables.Figure(f"{opinion.std():.3f}"))
        shares = islice(opinion.expectation().values(), _COLUMNS)
        return row + [tables.share(share) for share in shares]

    def _footnotes(self) -> list[str]:
        count = len(self._outcomes)
        if count <= _COLUMNS:
            return []
        return [f"These are the first {_COLUMNS} of {count:,} outcomes."]

    def _summary(self) -> dict[str, Any]:
        return {
            "caption": self._caption,
            "outcomes": self._outcomes,
            "blocked": self._blocked,
        }

    def _records(self) -> list[dict[str, Any]]:
        records = []
        for node, opinion in self.items():
            figures = opinion.to_dict()
            del figures["outcomes"]  # which the summary has once
            records.append({"node": node, **figures})
        return records


def names_of(outcomes: Collection[Outcome]) -> list[str]:
    """A text for each outcome. Texts get quotes only if 1 must be told from '1'."""
    names = [str(outcome) for outcome in outcomes]
    if len(set(names)) < len(names):
        return [repr(outcome) for outcome in outcomes]
    return names


def has_least_as_best(row: OutcomeMap) -> bool:
    """Whether a row's outcomes are on a scale such as (5, 1), for our pictures."""
    return row._least_is_best  # noqa: SLF001 - a property for this would be public
