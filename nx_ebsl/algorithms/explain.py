"""Whose evidence makes up a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, overload

import networkx as nx
import numpy as np

from .._common.types import Ints, Node
from ..algebra.opinion import Opinion
from ..evidence._network import Network
from ..results._tables import PrintsAsTable, amount, import_pandas, share, verdict
from ._options import Options, PairOptions, Unpack, shared_options
from ._paths import strongest_chains
from ._recursion import Recursion

__all__ = ["Contribution", "Explanation", "ebsl_explain"]

_ROWS_SHOWN = 10


@dataclass(frozen=True)
class Contribution:
    """One witness's part in a verdict.

    Attributes
    ----------
    witness : node
    reported_p, reported_n : float
        The witness's direct evidence about the target.
    weight : float
        The share of it that the observer accepts; 1 for the observer's own.
    p, n : float
        The accepted evidence.
    path : list of nodes
        The chain of referrals from observer to witness whose beliefs have the
        greatest product. It is ``[observer]`` for the observer, and empty if no
        chain of positive evidence reaches the witness.
    """

    witness: Node
    reported_p: float
    reported_n: float
    weight: float
    p: float
    n: float
    path: list[Node]


class Explanation(PrintsAsTable, Sequence[Contribution]):
    """The contributions to a verdict, largest first. It prints as a short table.

    Attributes
    ----------
    source, target : node
    opinion : Opinion
        The verdict: the sum of the contributions.
    unheard : list of nodes
        Those who report on the target, but to whom the observer gives no weight.
    """

    def __init__(
        self,
        source: Node,
        target: Node,
        opinion: Opinion,
        contributions: list[Contribution],
        unheard: list[Node],
    ) -> None:
        self.source = source
        self.target = target
        self.opinion = opinion
        self.unheard = unheard
        self._contributions = contributions

    @overload
    def __getitem__(self, i: int) -> Contribution: ...
    @overload
    def __getitem__(self, i: slice) -> list[Contribution]: ...
    def __getitem__(self, i: int | slice) -> Contribution | list[Contribution]:
        return self._contributions[i]

    def __len__(self) -> int:
        return len(self._contributions)

    def to_pandas(self) -> Any:
        """A row for each contribution, with its attributes as the columns."""
        columns = [field.name for field in fields(Contribution)]
        return import_pandas().DataFrame(list(map(vars, self)), columns=columns)

    def _table(
        self, shown: int = _ROWS_SHOWN
    ) -> tuple[str, Sequence[str], Sequence[Sequence[str]]]:
        rows = [
            _row(str(x.witness), [x], share(x.weight), _chain(x.path))
            for x in self[:shown]
        ]
        if rest := self[shown:]:
            rows.append(_row(f"{len(rest)} more", rest))
        rows.append(_row("total", self))
        caption = f"Trust of {self.source} in {self.target}: {verdict(self.opinion)}"
        if self.unheard:
            caption += f" (witnesses with no weight: {len(self.unheard)})"
        header = ("witness", "reported p", "reported n", "weight", "p", "n", "path")
        return caption, header, rows


def _row(
    name: str, parts: Sequence[Contribution], weight: str = "", path: str = ""
) -> list[str]:
    totals = [
        amount(sum(getattr(x, column) for x in parts))
        for column in ("reported_p", "reported_n", "p", "n")
    ]
    return [name, *totals[:2], weight, *totals[2:], path]


def _chain(path: list[Node]) -> str:
    shown = path if len(path) <= 8 else [*path[:3], "…", *path[-3:]]
    return " → ".join(map(str, shown))


@shared_options
def ebsl_explain(
    G: nx.Graph,
    source: Node,
    target: Node,
    **options: Unpack[PairOptions],
) -> Explanation:
    """Break the opinion of `source` about `target` down by witness.

    Parameters
    ----------
    G : NetworkX graph
    source, target : node

    Returns
    -------
    Explanation
        A sequence with a `Contribution` for each witness whose evidence counts,
        the observer included. They add up to the verdict.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 4)])
    >>> ebsl.ebsl_explain(G, "me", "bo")
    Trust of me in bo: belief 0.545, disbelief 0.273, uncertainty 0.182
    witness  reported p  reported n  weight      p      n  path
    ann           8.000       4.000  0.7500  6.000  3.000  me → ann
    total         8.000       4.000          6.000  3.000
    """
    checked = Options(**options)
    network = checked.network(G)
    observer = network.observer(source)
    functional = network.asks_functional(target, checked.trust)
    recursion = Recursion(network, checked, functional)
    subject = recursion.subjects(target)
    problem = recursion.problem(subject)
    with recursion.naming_failures():
        found, _ = problem.witness_weights(np.array([observer]), problem.limits())
    weights = np.zeros(network.size)
    weights[problem.witnesses] = found[:, 0]

    edges = network.edges(functional)
    edges = edges[(edges.target == subject) & (edges.p + edges.n > 0)]
    if not functional:  # nobody has an opinion of their own word
        edges = edges[edges.target != observer]
    edges = edges[
        np.argsort(-weights[edges.source] * (edges.p + edges.n), kind="stable")
    ]
    unheard = network.names(edges.source[weights[edges.source] == 0])
    edges = edges[weights[edges.source] > 0]

    paths = _paths_to(network, observer, edges.source, checked.c)
    columns = (x.tolist() for x in (edges.p, edges.n, weights[edges.source]))
    contributions = [
        Contribution(witness, p, n, weight, weight * p, weight * n, path)
        for witness, path, p, n, weight in zip(
            network.names(edges.source), paths, *columns, strict=True
        )
    ]
    p, n = sum(x.p for x in contributions), sum(x.n for x in contributions)
    opinion = Opinion.from_evidence(p, n, checked.c)
    return Explanation(source, target, opinion, contributions, unheard)


def _paths_to(
    network: Network, observer: int, witnesses: Ints, c: float
) -> list[list[Node]]:
    _, before = strongest_chains(network, observer, c)
    chains = []
    for witness in witnesses.tolist():
        chain = [witness]
        while before[chain[-1]] >= 0:
            chain.append(before[chain[-1]])
        reached = chain[-1] == observer
        chains.append([network.nodes[i] for i in reversed(chain)] if reached else [])
    return chains
