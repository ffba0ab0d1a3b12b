"""One observer's verdict on every node, as pictures and the page show it.

A proposition gets functional trust, and any other node its reputation. With
``trust="referral"``, a node that is both gets its reputation.
"""

from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

import numpy as np

from .._common import check
from .._common.types import Bools, Floats, Node
from ..algebra._arrays import OpinionArray
from ..evidence._edges import KINDS, Edges
from ..evidence._network import Network
from ..model._observer import Observer
from ..model._snapshot import Snapshot


def judged_as_thing(network: Network, trust: str | None) -> Bools:
    check.one_of("trust", trust, (*KINDS, None))
    return ~network.is_user if trust == "referral" else network.is_proposition


def verdicts(model: Snapshot, source: Node | None, trust: str | None) -> OpinionArray:
    """With no `source`, they are the plain sums."""
    network, as_thing = model.network, judged_as_thing(model.network, trust)
    p, n = np.zeros((2, network.size))
    for functional in (False, True):
        subjects = network.subjects(functional)
        if (these := as_thing[subjects] == functional).any():
            row = (
                model.sums(functional)[subjects]
                if source is None
                else model.answer(source, None, functional)
            )
            p[subjects[these]], n[subjects[these]] = row.p[these], row.n[these]
    return OpinionArray(p, n, model.settings.c)


def marks_of(model: Snapshot, source: Node | None) -> dict[str, Any]:
    """The positions of the observer and of the trusted seeds."""
    marks: dict[str, Any] = {}
    if source is not None:
        marks["observer"] = model.network.observer(source)
    if model.shared.has_seeds:
        marks["seed"] = np.flatnonzero(model.seeding.p)
    return marks


def spreading(
    model: Snapshot, source: Node, trust: str | None, most: int
) -> list[OpinionArray]:
    """The verdicts at the start, after each of at `most` steps, and at the end."""
    final, network, c = (
        verdicts(model, source, trust),
        model.unblocked,
        model.settings.c,
    )
    as_thing, users = judged_as_thing(network, trust), network.users
    things = np.flatnonzero(network.is_proposition)
    reputations, trusts = (model.plain_steps(source, x) for x in (False, True))
    # A thing's verdict follows from the reputations of the step before.
    own = network.functional[network.functional.source == network.observer(source)]
    of_things: Any = [
        np.bincount(own.target, x, network.size)[things] for x in (own.p, own.n)
    ]
    steps = [OpinionArray(np.zeros(network.size), np.zeros(network.size), c)]
    for row, of_step in islice(zip(reputations, trusts, strict=False), most):
        found = np.zeros((2, 2, network.size))
        found[0][:, users], found[1][:, things] = (row.p, row.n), of_things
        p, n = np.where(as_thing, found[1], found[0])
        model.seeding.block(p, n, np.arange(network.size))
        x, of_things = OpinionArray(p, n, c), [of_step.p, of_step.n]
        # Stop once all evidence has arrived, and further steps would look the same.
        arrived = ((x.u < 1) == (final.u < 1)).all()
        if arrived and np.abs(np.subtract(list(x), list(final))).max(initial=0) < 0.005:
            break
        steps.append(x)
    return [*steps, final]


@dataclass(frozen=True)
class View:
    """The verdicts, and what each edge of `Network.both_kinds` adds to them."""

    verdicts: OpinionArray
    #: For each edge: the share that is accepted, and the evidence that this makes.
    weights: Floats
    accepted: Edges
    #: For each node: the good and the bad evidence that comes from no report.
    start: Floats
    #: The observer for referral edges, and for functional ones if there are any.
    #: The plain sum has none.
    observers: list[Observer]

    @classmethod
    def of(cls, model: Snapshot, source: Node | None, trust: str | None) -> "View":
        network, blocked = model.network, model.seeding.is_blocked
        (edges, functional), start = network.both_kinds(), np.zeros((2, network.size))
        weights = np.where(blocked[edges.source] | blocked[edges.target], 0.0, 1.0)
        accepted, as_thing = edges.scaled(weights), judged_as_thing(network, trust)
        model.seeding.block(start[0], start[1], np.arange(network.size))
        kinds = [] if source is None else [False, True][: 1 + int(as_thing.any())]
        observers = [model.observer(source, kind) for kind in kinds]
        for x in observers:
            these, nodes = functional == x.functional, as_thing == x.functional
            weights[these] = x.report_weights
            accepted.p[these], accepted.n[these] = x.accepted.p, x.accepted.n
            start[:, nodes] = np.array(x.start)[:, nodes]
        return cls(verdicts(model, source, trust), weights, accepted, start, observers)

    def why(self) -> list[str]:
        """For each edge: why it was cut or not heard; empty if it was neither."""
        return [y for x in self.observers for y in x.why(np.arange(len(x.reports)))]


def ways_to(
    model: Snapshot,
    functional: bool,
    source: Node | None,
    subject: int,
    most: int,
) -> tuple[set[tuple[int, int]], list[int]]:
    """The edges by which `source` hears of the `most` weighty raters of a subject.

    Also returns those raters. They include the largest reports that are not heard.
    """
    network, edges = model.network, model.network.edges(functional)
    viewer = None if source is None else model.observer(source, functional)
    reports = edges[about := edges.target == subject]
    size = reports.p + reports.n
    weights = np.ones(len(size)) if viewer is None else viewer.report_weights[about]
    order = np.lexsort((-size, -weights * size))
    heard, unheard = order[weights[order] > 0], order[weights[order] == 0]
    heard = heard[: max(most - min(len(unheard), most // 4), min(most, 1))]
    raters = reports.source[np.concatenate([heard, unheard])[:most]].tolist()
    ways = [] if viewer is None else viewer.ways(raters, subject)
    return {x for way in ways for x in pairwise(way) if x[0] < network.size}, raters
