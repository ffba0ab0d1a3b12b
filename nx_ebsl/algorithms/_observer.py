"""One observer's weight for each witness, and the strongest path to each."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._common.errors import ConvergenceError
from .._common.types import Bools, Floats, Ints, Node
from .._solver.robust import Accepted
from ..algebra.opinion import Opinion
from ..evidence._edges import Edges
from ..evidence.community import COMMUNITY
from ..results.explanation import Contribution, Explanation
from ._paths import strongest_chains
from ._recursion import Recursion


class Observer:
    """One solve, from which any of the observer's verdicts can be explained."""

    def __init__(self, recursion: Recursion, source: Node) -> None:
        self.recursion, self.source = recursion, source
        self.network = network = recursion.network
        self.observer = network.observer(source)
        self.seeded = network.seeded(recursion.options.seeds, source)
        distrusted = network.distrusted(recursion.options.seeds)
        #: The negative evidence from the start, and who is a known cheat.
        nobody = np.zeros(network.size), np.zeros(network.size, dtype=bool)
        self.blamed: Floats = (distrusted or nobody)[0]
        self._is_cheat: Bools = (distrusted or nobody)[1]
        problem = recursion.problem(np.zeros(0, dtype=np.intp), source)
        observers = np.array([self.observer])
        with recursion.naming_failures():
            flow, _ = problem.fixed_point(observers, problem.limits())
        self._problem, self._fixed_point = problem, flow
        #: Each node's weight for referrals in the fixed point, and as a witness before
        #: any one report is cut. The last is the community's.
        self._flow, self.weights = np.zeros((2, network.size + 1))
        self._flow[problem.referrers] = flow[:, 0]
        self.weights[problem.witnesses] = problem.final_weights(observers, flow)[:, 0]
        self.weights[-1] = 1
        #: The network's edges of the kind that is asked about.
        self.reports = network.edges(recursion.functional)

    @cached_property
    def _robust(self) -> Accepted | None:
        if not self.recursion.options.robust:
            return None
        return next(
            self._problem.accepted(np.array([self.observer]), self._fixed_point)
        )

    @cached_property
    def accepted(self) -> Edges:
        """What the observer accepts of each of the `reports`."""
        if self._robust is None:
            return self.reports.scaled(self.report_weights)
        return self._robust.edges

    @cached_property
    def report_weights(self) -> Floats:
        """The share of each of the `reports` that is accepted."""
        if self._robust is None:
            return self.weights[self.reports.source]
        accepted, reported = (x.p + x.n for x in (self.accepted, self.reports))
        return accepted / np.where(reported > 0, reported, 1)

    @cached_property
    def before(self) -> Ints:
        """For each node, the one before it on its strongest chain; negative if none."""
        c = self.recursion.options.c
        return strongest_chains(self.network, self.observer, self.seeded, c)[1]

    def ways(self, witnesses: list[int], subject: int) -> list[list[int]]:
        """A path to each witness, for a picture.

        It avoids the subject if it can. If no path of praise leads to the witness, it
        goes through the one who blames them most.
        """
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
        name, options = self.network.name, self.recursion.options
        found: list[tuple[Contribution, str]] = []
        # Nobody has an opinion of their own word.
        if self.recursion.functional or subject != self.observer:
            about = self.reports.target == subject
            about &= self.reports.p + self.reports.n > 0
            found = [
                (self._part(i), self.why(i)) for i in np.flatnonzero(about).tolist()
            ]
            p = 0.0 if self.seeded is None else float(self.seeded[subject])
            n = float(self.blamed[subject])
            if (p or n) and not self.recursion.functional:
                found.append(
                    (Contribution(COMMUNITY, p, n, 1.0, p, n, [COMMUNITY]), "")
                )
        found.sort(key=lambda x: -x[0].weight * (x[0].reported_p + x[0].reported_n))
        heard = [x for x, _ in found if x.weight]
        unheard = [x for x, _ in found if not x.weight]

        p, n = sum(x.p for x in heard), sum(x.n for x in heard)
        opinion = Opinion.from_evidence(p, n, options.c)
        names = [x.witness for x in unheard]
        result = Explanation(self.source, name(subject), opinion, heard, names)
        result.rule = options.rule()
        result.why_cut = {x.witness: why for x, why in found if x.weight and why}
        result.why_unheard = {x.witness: why for x, why in found if not x.weight}
        result._unheard = sorted(unheard, key=lambda x: -x.reported_p - x.reported_n)
        alone = self.recursion.why_alone(self.source) if unheard else ""
        if remark := alone or options.caution(self.source):
            result._remark = remark
        return result

    def _part(self, report: int) -> Contribution:
        witness, weight = int(self.reports.source[report]), self.report_weights[report]
        path = list(map(self.network.name, self.chain(witness))) if weight else []
        reported, accepted = self.reports, self.accepted
        figures = reported.p, reported.n, self.report_weights, accepted.p, accepted.n
        p, n, weight, good, bad = (float(x[report]) for x in figures)
        return Contribution(self.network.name(witness), p, n, weight, good, bad, path)

    def why(self, report: int) -> str:
        """Why one of the `reports` was cut or not heard; empty if it was neither."""
        witness = int(self.reports.source[report])
        if not self.weights[witness]:
            return self._why_unheard(witness)
        if (robust := self._robust) is None:
            return ""
        reasons = []
        if self.reports.p[report] and (echo := robust.echo[report]):
            part = "" if echo == 1 else f"{min(echo, 0.99):.0%} of "
            reasons.append(f"{part}its standing comes from the one it praises")
        heard = self.report_weights[report] > 0
        if (account := int(robust.cuts.by[report])) >= 0 and (heard or not reasons):
            limit, held = robust.cuts.limit[account], robust.cuts.held[account]
            reasons.append(
                f"it comes by way of {self.network.name(account)}, in whose favour you "
                f"hold only {limit:.3g}"
                + (", loops aside" if limit < 0.99 * held else "")
            )
        if level := robust.bound.level[report]:
            reasons.append(
                "the bound on groups: it comes through a circle of users that is "
                f"backed by only {level:.3g}, and may say twice that about one node"
            )
        elif robust.bound.share[report] < 1:
            reasons.append(
                "the bound on groups: it is more than the praise that its witness got"
            )
        return "; ".join(reasons) or ("" if heard else "it is too many referrals away")

    @cached_property
    def _standing(self) -> tuple[np.ndarray, ...]:
        """For each node: all its ratings, the praise that arrives, its main critic."""
        edges, size = self.network.referral, self.network.size
        rated = np.bincount(edges.target, edges.p + edges.n, size)
        praise = np.bincount(edges.target, self._flow[edges.source] * edges.p, size)
        blame = self._flow[edges.source] * edges.n
        order = np.flatnonzero(blame)
        order = order[np.argsort(blame[order], kind="stable")]
        critic = np.full(size, -1)
        critic[edges.target[order]] = edges.source[order]
        return rated, praise if self.seeded is None else praise + self.seeded, critic

    def _why_unheard(self, witness: int) -> str:
        rated, praise, critic = (x[witness] for x in self._standing)
        if self._is_cheat[witness]:
            return "they are a known cheat"
        if praise and self.blamed[witness] >= praise and self.recursion.options.robust:
            return "they start with no more good evidence than bad, and get no praise"
        if praise:
            return "the rule gives them no weight"
        if self.blamed[witness]:
            return "they start with only bad evidence"
        if critic >= 0:
            return f"only bad reports arrive, most from {self.network.name(critic)}"
        return "rated only by users who are not heard" if rated else "nobody rates them"

    def without_word_of(self, subject: int, opinion: Opinion) -> Opinion | None:
        """What is left of the `opinion` of a subject who vouches for nobody."""
        if subject == self.observer or not self._flow[subject]:
            return opinion
        options, network = self.recursion.options, self.network.without_word_of(subject)
        if options.g == "linear":
            options = replace(options, theta=self._problem.theta)
        recursion = Recursion(network, options, self.recursion.functional)
        with suppress(ConvergenceError):
            return recursion.answer(self.source, network.nodes[subject])
        return None
