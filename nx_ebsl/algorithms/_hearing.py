"""Whom one observer hears, how well, and by which way."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._common.errors import ConvergenceError
from .._common.types import Ints, Node
from ..algebra.opinion import Opinion
from ..evidence._edges import Edges
from ..results.explanation import Contribution, Explanation
from ._paths import strongest_chains
from ._recursion import Recursion


class Hearing:
    """One solve, from which any of the observer's verdicts can be explained."""

    def __init__(self, recursion: Recursion, source: Node) -> None:
        self.recursion, self.source = recursion, source
        self.network = network = recursion.network
        self.observer = network.observer(source)
        self.seeded = network.seeded(recursion.options.seeds, source)
        problem = recursion.problem(np.zeros(0, dtype=np.intp), source)
        observers = np.array([self.observer])
        with recursion.naming_failures():
            flow, _ = problem.fixed_point(observers, problem.limits())
        self._theta = problem.theta
        #: Each node's weight for referrals in the fixed point, and for the verdict.
        #: The last is the community's.
        self._flow, self.weights = np.zeros((2, network.size + 1))
        self._flow[problem.referrers] = flow[:, 0]
        self.weights[problem.witnesses] = problem.final_weights(observers, flow)[:, 0]
        self.weights[-1] = 1

    @cached_property
    def reports(self) -> Edges:
        """Every report that bears on a verdict, heard or not."""
        network = self.network
        edges = network.functional
        if not self.recursion.functional:
            edges = network.referral + network.seed_edges(self.seeded)
            edges = edges[edges.target != self.observer]  # no opinion of one's own word
        return edges[edges.p + edges.n > 0]

    @cached_property
    def before(self) -> Ints:
        """For each node, the one before it on its strongest chain; negative if none."""
        c = self.recursion.options.c
        return strongest_chains(self.network, self.observer, self.seeded, c)[1]

    def ways(self, witnesses: list[int], subject: int) -> list[list[int]]:
        """To each: a chain that avoids the subject, or any, or one through a critic."""
        network, c = self.network.without_word_of(subject), self.recursion.options.c
        around = strongest_chains(network, self.observer, self.seeded, c)[1]
        ways = [self.chain(k, around) or self.chain(k) for k in witnesses]
        critics = self._standing[2][witnesses].tolist()
        return [
            way or ([*self.chain(critic), k] if critic >= 0 else [])
            for way, critic, k in zip(ways, critics, witnesses, strict=True)
        ]

    def chain(self, witness: int, before: Ints | None = None) -> list[int]:
        chain, before = [witness], self.before if before is None else before
        while before[chain[-1]] >= 0:
            chain.append(int(before[chain[-1]]))
        return chain[::-1] if chain[-1] in (self.observer, self.network.size) else []

    def explain(self, subject: int) -> Explanation:
        name = self.network.name
        edges = self.reports[self.reports.target == subject]
        weights, amounts = self.weights[edges.source], edges.p + edges.n
        heard, unheard, reasons = [], [], {}
        for k, _, p, n in edges[np.argsort(-weights * amounts, kind="stable")]:
            if w := float(self.weights[k]):
                path = list(map(name, self.chain(k)))
                heard.append(Contribution(name(k), p, n, w, w * p, w * n, path))
            else:
                unheard.append(Contribution(name(k), p, n, 0.0, 0.0, 0.0, []))
                reasons[name(k)] = self.why_unheard(k)
        p, n = sum(x.p for x in heard), sum(x.n for x in heard)
        opinion = Opinion.from_evidence(p, n, self.recursion.options.c)
        result = Explanation(self.source, name(subject), opinion, heard, list(reasons))
        result.why_unheard = reasons
        result._unheard = sorted(unheard, key=lambda x: -x.reported_p - x.reported_n)
        if unheard and (why := self.recursion.why_alone(self.source)):
            result._remark = f"Note: {why}"
        return result

    @cached_property
    def _standing(self) -> tuple[np.ndarray, ...]:
        """For each node: who rates it at all, the `p` that arrives, its main critic."""
        edges, size = self.network.referral, self.network.size
        rated = np.bincount(edges.target, edges.p + edges.n, size)
        praise = np.bincount(edges.target, self._flow[edges.source] * edges.p, size)
        blame = self._flow[edges.source] * edges.n
        order = np.flatnonzero(blame)
        order = order[np.argsort(blame[order], kind="stable")]
        critic = np.full(size, -1)
        critic[edges.target[order]] = edges.source[order]
        return rated, praise if self.seeded is None else praise + self.seeded, critic

    def why_unheard(self, witness: int) -> str:
        rated, praise, critic = (x[witness] for x in self._standing)
        if praise:
            return "the rule gives them no weight"
        if critic >= 0:
            return f"only bad reports arrive, most from {self.network.name(critic)}"
        return "rated only by users who are not heard" if rated else "nobody rates them"

    def without_word_of(self, subject: int, opinion: Opinion) -> Opinion | None:
        """What is left of the `opinion` of a subject who vouches for nobody."""
        if subject == self.observer or not self._flow[subject]:
            return opinion
        options, network = self.recursion.options, self.network.without_word_of(subject)
        if options.g == "linear":
            options = replace(options, theta=self._theta)
        recursion = Recursion(network, options, self.recursion.functional)
        with suppress(ConvergenceError):
            return recursion.answer(self.source, network.nodes[subject])
        return None
