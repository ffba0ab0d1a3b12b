"""One observer's solution, from which any of their verdicts can be explained."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common.errors import ConvergenceError
from .._common.types import Floats, Ints
from .._solver.problem import Verdicts
from .._solver.robust import Accepted
from ..algebra.opinion import Opinion
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..evidence.community import COMMUNITY
from ..results import OpinionMap
from ..results.explanation import FINAL, Contribution, Explanation, is_negligible
from ._chains import strongest_chains

if TYPE_CHECKING:
    from ._snapshot import Snapshot


def _remembered(node: int, edge: int = 0, by_kind: bool = True) -> Any:
    """A property that the model remembers.

    `node` and `edge` are the bytes that it takes for each of those. Unless it is
    `by_kind`, referral and functional trust share one value.
    """

    def decorate(make: Callable[[Any], Any]) -> Any:
        def recall(self: Observer) -> Any:
            model = self.model
            return model.memory.recall(
                (model.shared.token, self.position),
                (make.__name__, by_kind and self.functional),
                lambda: make(self),
                model.size(node, edge),
            )

        return property(recall, doc=make.__doc__)

    return decorate


class Observer:
    """One observer's view for one kind of trust.

    It is cheap to make, since the model remembers all that it works out.
    """

    def __init__(self, model: Snapshot, position: int, functional: bool) -> None:
        self.model, self.position, self.functional = model, position, functional
        self.network = network = model.network
        self.source = network.name(position)
        self._problem = model.problem(functional, self.source is COMMUNITY)
        #: The network's edges of the kind that is asked about.
        self.reports = network.edges(functional)

    @_remembered(node=8, by_kind=False)
    def _fixed_point(self) -> tuple[Floats, Ints]:
        problem = self._problem
        with self.model.naming_failures():
            return problem.fixed_point(np.array([self.position]), problem.limits())

    @_remembered(node=16, edge=56)
    def robust(self) -> Accepted:
        """What the robust rule makes of each report."""
        observers = np.array([self.position])
        return next(self._problem.accepted(observers, self._fixed_point[0]))

    @_remembered(node=16)
    def verdicts(self) -> Verdicts:
        accepted = [self.robust] if self.model.settings.robust else []
        weights, steps = self._fixed_point
        x = self._problem.verdicts(np.array([self.position]), weights, steps, accepted)
        self.model.seeding.block(x.p, x.n, self._problem.subjects)
        return x

    def of(self, subject: int) -> Opinion:
        x, i = self.verdicts, self._problem.subject_row[subject]
        return Opinion.from_evidence(x.p[0, i], x.n[0, i], self.model.settings.c)

    def row(self, count_raters: bool = False) -> OpinionMap:
        row = self.model.row(self.source, self.functional, self.verdicts)
        if count_raters:
            row._raters = self._raters  # noqa: SLF001
        return row

    @_remembered(node=16)
    def _raters(self) -> dict[str, Ints]:
        reports, subjects, x = self.reports, self._problem.subjects, self.verdicts
        whole = (x.p + x.n)[0, self._problem.subject_row[reports.target]]
        amounts = self.accepted.p + self.accepted.n
        heard = (amounts > 0) & ~is_negligible(self.report_weights, amounts, whole)
        heard &= self.functional | (reports.target != self.position)
        return {
            name: np.bincount(reports.target[x], minlength=self.network.size)[subjects]
            for name, x in (("raters", reports.p + reports.n > 0), ("heard", heard))
        }

    @_remembered(node=8, by_kind=False)
    def _flow(self) -> Floats:
        """Each node's weight for referrals in the fixed point."""
        flow = np.zeros(self.network.size + 1)
        flow[self._problem.referrers] = self._fixed_point[0][:, 0]
        return flow

    @_remembered(node=8)
    def weights(self) -> Floats:
        """Each node's weight before any report is cut. The last is the community's."""
        problem, weights = self._problem, np.zeros(self.network.size + 1)
        found = problem.final_weights(np.array([self.position]), self._fixed_point[0])
        weights[problem.witnesses], weights[-1] = found[:, 0], 1
        return weights

    @_remembered(node=0, edge=16)
    def accepted(self) -> Edges:
        """What the observer accepts of each of the `reports`."""
        if self.model.settings.robust:
            return self.robust.edges.scaled(self._not_blocked())
        return self.reports.scaled(self.report_weights)

    @_remembered(node=0, edge=8)
    def report_weights(self) -> Floats:
        """The share of each of the `reports` that is accepted."""
        if not self.model.settings.robust:
            return self.weights[self.reports.source] * self._not_blocked()
        accepted, reported = (x.p + x.n for x in (self.accepted, self.reports))
        return accepted / np.where(reported > 0, reported, 1)

    def _not_blocked(self) -> Any:
        return ~self.model.seeding.is_blocked[self.reports.target]

    @cached_property
    def start(self) -> tuple[Floats, Floats]:
        """The good and the bad evidence about each node that comes from no report."""
        p, n = np.zeros((2, self.network.size))
        if not self.functional:
            p[:], n[:] = self._problem.start
        self.model.seeding.block(p, n)
        return p, n

    @_remembered(node=4, by_kind=False)
    def before(self) -> Ints:
        """For each node, the one before it on its strongest chain; negative if none."""
        return self._chains(self.model.unblocked)

    def _chains(self, network: Network) -> Ints:
        seeded, c = self._problem.start[0], self.model.settings.c
        return strongest_chains(network, self.position, seeded, c)[1]

    def ways(self, witnesses: list[int], subject: int) -> list[list[int]]:
        """A path to each witness, for a picture.

        It avoids the subject if it can. If no path of praise leads to the witness, it
        goes through the one who blames them most.
        """
        before = self.before
        around = self._chains(self.model.unblocked.without_word_of(subject))
        ways = [self._chain(k, around) or self._chain(k, before) for k in witnesses]
        critics = self._standing[2][witnesses].tolist()
        return [
            way or ([*self._chain(critic, before), k] if critic >= 0 else [])
            for way, critic, k in zip(ways, critics, witnesses, strict=True)
        ]

    def _chain(self, witness: int, before: Ints) -> list[int]:
        chain, steps = [witness], before.data
        while (last := steps[chain[-1]]) >= 0:
            chain.append(last)
        return chain[::-1] if chain[-1] in (self.position, self.network.size) else []

    def explain(self, subject: int) -> Explanation:
        name, settings = self.network.name, self.model.settings
        # Nobody has an opinion of their own word.
        is_own = subject == self.position and not self.functional
        is_silent = is_own and not self.model.seeding.is_blocked[subject]
        found = [] if is_silent else list(self._contributions(subject))
        verdict, rule = self.of(subject), settings.rule()
        result = Explanation._of(self.source, name(subject), verdict, found, rule)  # noqa: SLF001
        if note := self.model.seeding.notes.get(name(subject)):
            result.note = note.about(name(subject))
        result.note = result.note or settings.caution(self.source)
        result._solve_without_target = lambda: self._without_word_of(subject)  # noqa: SLF001
        return result

    def _contributions(self, subject: int) -> Iterator[tuple[Contribution, str]]:
        """Each report on the subject, with why it was cut; then what seeds give."""
        name, before, accepted = self.network.name, self.before, self.accepted
        rows = np.flatnonzero(self.reports.target == subject)
        rows = rows[self.reports.p[rows] + self.reports.n[rows] > 0]
        weights = self.report_weights[rows].tolist()
        for (k, _, p, n), w, (*_, good, bad), why in zip(
            self.reports[rows], weights, accepted[rows], self.why(rows), strict=True
        ):
            path = list(map(name, self._chain(k, before))) if w else []
            yield Contribution(name(k), p, n, w, good, bad, path), why
        p, n = (float(x[subject]) for x in self.start)
        if p or n:
            yield Contribution(COMMUNITY, p, n, 1.0, p, n, [COMMUNITY]), ""

    def why(self, rows: Ints) -> list[str]:
        """Why each of these `reports` was cut or not heard; empty if it was neither."""
        weights, is_blocked = self.weights, self.model.seeding.is_blocked
        robust = self.robust if self.model.settings.robust else None

        def reason(row: int, report: tuple[int, int, float, float], heard: bool) -> str:
            witness, subject, p, _ = report
            if is_blocked[subject]:
                return FINAL
            if not weights[witness]:
                return self._why_unheard(witness)
            return self._why_cut(robust, row, p > 0, heard) if robust else ""

        heard = (self.report_weights[rows] > 0).tolist()
        return list(map(reason, rows.tolist(), self.reports[rows], heard))

    def _why_cut(self, robust: Accepted, row: int, praises: bool, heard: bool) -> str:
        reasons = []
        if praises and (echo := robust.echo[row]):
            part = "" if echo == 1 else f"{min(max(echo, 0.01), 0.99):.0%} of "
            reasons.append(f"{part}its standing comes from the one it praises")
        if (account := int(robust.cuts.by[row])) >= 0 and (heard or not reasons):
            limit, held = robust.cuts.limit[account], robust.cuts.held[account]
            reasons.append(
                f"it comes by way of {self.network.name(account)}, in whose favour you "
                f"hold only {limit:.3g}"
                + (", loops aside" if limit < 0.99 * held else "")
            )
        if level := robust.bound.level[row]:
            reasons.append(
                "the bound on groups: it comes through a circle of users that is "
                f"backed by only {level:.3g}, and may say twice that about one node"
            )
        elif robust.bound.share[row] < 1:
            reasons.append(
                "the bound on groups: it is more than the praise that its witness got"
            )
        return "; ".join(reasons) or ("" if heard else "it is too many referrals away")

    @_remembered(node=24, by_kind=False)
    def _standing(self) -> tuple[np.ndarray, ...]:
        """For each node: all its ratings, the praise that arrives, its main critic."""
        edges, size, flow = self.network.referral, self.network.size, self._flow
        rated = np.bincount(edges.target, edges.p + edges.n, size)
        praise = np.bincount(edges.target, flow[edges.source] * edges.p, size)
        blame = flow[edges.source] * edges.n
        order = np.flatnonzero(blame)
        order = order[np.argsort(blame[order], kind="stable")]
        critic = np.full(size, -1)
        critic[edges.target[order]] = edges.source[order]
        return rated, praise + self._problem.start[0], critic

    def _why_unheard(self, witness: int) -> str:
        rated, praise, critic = (x[witness] for x in self._standing)
        seeding = self.model.seeding
        if seeding.is_blocked[witness]:
            return "they are blocked"
        if seeding.is_cheat[witness]:
            return "they are a known cheat"
        if praise and seeding.n[witness] >= praise and self.model.settings.robust:
            return "they start with no more good evidence than bad, and get no praise"
        if praise:
            return "the rule gives them no weight"
        if seeding.n[witness]:
            return "they start with only bad evidence"
        if critic >= 0:
            return f"only bad reports arrive, most from {self.network.name(critic)}"
        return "rated only by users who are not heard" if rated else "nobody rates them"

    def _without_word_of(self, subject: int) -> Opinion | None:
        """What is left of the verdict on a subject who vouches for nobody."""
        if subject == self.position or not self._flow[subject]:
            return self.of(subject)

        def solve() -> Opinion | None:
            model = self.model.on(self.network.without_word_of(subject))
            if model.settings.g == "linear":
                model = model.replace(theta=self._problem.theta)
            with suppress(ConvergenceError):
                return Observer(model, self.position, self.functional).of(subject)
            return None

        group = self.model.shared.token, self.position
        return self.model.memory.recall(group, (subject, self.functional), solve, 0)
