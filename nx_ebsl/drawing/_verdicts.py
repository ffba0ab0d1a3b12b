"""One observer's verdict on every node, as pictures and the page show it.

A proposition gets functional trust, and any other node its reputation. With
``trust="referral"``, a node that is both gets its reputation. The page has both.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..evidence._edges import KINDS, Edges
from ..evidence._network import Network
from ..model._explain import reasons
from ..model._snapshot import Snapshot
from ..model._solution import Solution

#: A smaller change in belief, disbelief or uncertainty cannot be seen in a picture.
_VISIBLE_CHANGE = 0.005


def judged_as_thing(network: Network, trust: str | None) -> Bools:
    """For each node: whether its verdict is functional trust, and not reputation."""
    check.one_of("trust", trust, (*KINDS, None))
    if trust == "referral":
        return ~network.is_user
    return network.is_proposition


def verdicts(
    snapshot: Snapshot, source: Node | None, trust: str | None
) -> OpinionArray:
    """The verdict of `source` on each node. With no `source`, the plain sums."""
    network = snapshot.network
    is_thing = judged_as_thing(network, trust)
    p = np.zeros(network.size)
    n = np.zeros(network.size)
    for functional in (False, True):
        subjects = network.subjects(functional)
        is_judged_so = is_thing[subjects] == functional
        if not is_judged_so.any():
            continue
        if source is None:
            row = snapshot.sums(functional)[subjects]
        else:
            row = snapshot.answer(source, None, functional)
        judged = subjects[is_judged_so]
        p[judged] = row.p[is_judged_so]
        n[judged] = row.n[is_judged_so]
    return OpinionArray(p, n, snapshot.settings.c)


def marks_of(snapshot: Snapshot, source: Node | None) -> dict[str, Any]:
    """The positions of the observer and of the trusted seeds."""
    marks: dict[str, Any] = {}
    if source is not None:
        marks["observer"] = snapshot.network.observer(source)
    if snapshot.equations.has_seeds:
        marks["seed"] = np.flatnonzero(snapshot.seeding.p)
    return marks


def spreading(
    snapshot: Snapshot, source: Node, trust: str | None, most: int
) -> list[OpinionArray]:
    """The verdicts at the start, after each of at `most` steps, and at the end."""
    final = verdicts(snapshot, source, trust)
    start = OpinionArray(np.zeros_like(final.p), np.zeros_like(final.n), final.c)
    frames = [start]
    for step in islice(_verdicts_by_step(snapshot, source, trust), most):
        if _looks_final(step, final):
            break
        frames.append(step)
    frames.append(final)
    return frames


def _verdicts_by_step(
    snapshot: Snapshot, source: Node, trust: str | None
) -> Iterator[OpinionArray]:
    """The verdict on each node, after each step of the paper's iteration."""
    network = snapshot.unblocked
    is_thing = judged_as_thing(network, trust)
    things = np.flatnonzero(network.is_proposition)
    reputation_steps = snapshot.plain_steps(source, False)
    trust_steps = snapshot.plain_steps(source, True)

    # A thing's verdict follows from the reputations of the step before. So the first
    # step shows only the observer's own ratings of things.
    is_own = network.functional.source == network.observer(source)
    own = network.functional[is_own]
    thing_p = np.bincount(own.target, own.p, network.size).astype(float)
    thing_n = np.bincount(own.target, own.n, network.size).astype(float)

    for reputations, next_trust in zip(reputation_steps, trust_steps, strict=False):
        p = np.zeros(network.size)
        n = np.zeros(network.size)
        p[network.users] = reputations.p
        n[network.users] = reputations.n
        p[is_thing] = thing_p[is_thing]
        n[is_thing] = thing_n[is_thing]
        snapshot.seeding.block(p, n, np.arange(network.size))
        yield OpinionArray(p, n, snapshot.settings.c)

        thing_p[things] = next_trust.p
        thing_n[things] = next_trust.n


def _looks_final(step: OpinionArray, final: OpinionArray) -> bool:
    """Whether all evidence has arrived, and further steps would look the same."""
    has_arrived = np.array_equal(step.u < 1, final.u < 1)
    if not has_arrived:
        return False
    changes = np.abs(np.subtract(list(step), list(final)))
    return bool(changes.max(initial=0) < _VISIBLE_CHANGE)


def subjects_of(network: Network, nodes: Ints, is_thing: Bools) -> Ints:
    """Where a `View` has the verdict on each node, as a thing or as a user."""
    return np.where(is_thing, network.size + nodes, nodes)


@dataclass(frozen=True)
class View:
    """All verdicts, and what each edge of `Network.both_kinds` adds to them.

    A *subject* is what a verdict is about. First comes each node's word, and then each
    node as a thing, since one node may be both.
    """

    #: For each subject.
    verdicts: OpinionArray
    #: For each edge: the share that is accepted, and the evidence that this makes.
    weights: Floats
    accepted: Edges
    #: For each subject: the good and the bad evidence that comes from no report.
    start: Floats
    #: The solution for referral edges, and for functional ones if there are any.
    #: The plain sum has none.
    solutions: list[Solution]

    @classmethod
    def of_plain_sum(cls, snapshot: Snapshot) -> "View":
        """The view that accepts every report whole, unless either end is blocked."""
        network = snapshot.network
        edges, _ = network.both_kinds()
        is_blocked = snapshot.seeding.is_blocked
        has_blocked_end = is_blocked[edges.source] | is_blocked[edges.target]
        weights = np.where(has_blocked_end, 0.0, 1.0)

        words = snapshot.sums(functional=False)
        things = snapshot.sums(functional=True)
        p = np.concatenate([words.p, things.p])
        n = np.concatenate([words.n, things.n])
        found = OpinionArray(p, n, snapshot.settings.c)
        start = np.zeros((2, len(p)))
        return cls(found, weights, edges.scaled(weights), start, solutions=[])

    @classmethod
    def of(cls, snapshot: Snapshot, source: Node) -> "View":
        """The view of `source`. It gives no warnings, since a page has many views."""
        network = snapshot.network
        solutions = [snapshot.solution(source, functional=False)]
        if network.is_proposition.any():
            solutions.append(snapshot.solution(source, functional=True))

        p = np.zeros(2 * network.size)
        n = np.zeros(2 * network.size)
        start = np.zeros((2, 2 * network.size))
        for solution in solutions:
            nodes = network.subjects(solution.functional)
            is_thing = np.full(len(nodes), solution.functional)
            subjects = subjects_of(network, nodes, is_thing)
            p[subjects] = solution.verdicts.p[0]
            n[subjects] = solution.verdicts.n[0]
            start[:, subjects] = np.array(solution.start)[:, nodes]

        found = OpinionArray(p, n, snapshot.settings.c)
        weights = np.concatenate([each.report_weights for each in solutions])
        accepted = Edges.joined([each.accepted for each in solutions])
        return cls(found, weights, accepted, start, solutions)

    def why(self) -> list[str]:
        """For each edge: why it was cut or not heard; empty if it was neither."""
        found = []
        for solution in self.solutions:
            found += reasons(solution, np.arange(len(solution.reports)))
        return found


def ways_to(
    snapshot: Snapshot,
    functional: bool,
    source: Node | None,
    subject: int,
    most: int,
) -> tuple[set[tuple[int, int]], list[int]]:
    """The edges by which `source` hears of the `most` weighty raters of a subject.

    Also returns those raters. They include the largest reports that are not heard.
    """
    network = snapshot.network
    edges = network.edges(functional)
    is_about_subject = edges.target == subject
    reports = edges[is_about_subject]
    if source is None:
        return set(), _weightiest_raters(reports, np.ones(len(reports)), most)

    solution = snapshot.solution(source, functional)
    weights = solution.report_weights[is_about_subject]
    raters = _weightiest_raters(reports, weights, most)
    referrals = set()
    for way in solution.ways(raters, subject):
        for truster, trustee in pairwise(way):
            # A way may start at the community, which is no node of the picture.
            if truster < network.size:
                referrals.add((truster, trustee))
    return referrals, raters


def _weightiest_raters(reports: Edges, weights: Floats, most: int) -> list[int]:
    """Who gave the `most` weighty of the `reports`. Those who are heard come first."""
    reported = reports.p + reports.n
    # `lexsort` sorts by its last key first.
    largest_first: Ints = np.lexsort((-reported, -weights * reported))
    heard = largest_first[weights[largest_first] > 0]
    unheard = largest_first[weights[largest_first] == 0]

    # Up to a quarter of the places are held for reports that are not heard.
    unheard_places = min(len(unheard), most // 4)
    chosen = np.concatenate([heard[: most - unheard_places], unheard])[:most]
    return reports.source[chosen].tolist()
