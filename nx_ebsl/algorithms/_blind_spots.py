"""Removals that may move a verdict though its derivative says that they do not.

A ring of users who praise each other sustains itself. So to weaken the one rating that
leads into it does nothing, but to remove that rating silences the whole ring. Such a
bottleneck lies on every chain to the ring's members, and so on the strongest.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np

from ..evidence._edges import Edges
from ..model._chains import Chains
from ..model._solution import Solution
from ._estimates import Estimates, greatest

#: Chains are followed to so many of the witnesses who report on the subject.
_WEIGHTIEST = 10
#: At most so many steps of those chains are looked at.
_MOST_STEPS = 100
#: The most that are tried, of the steps or nodes that may be bottlenecks...
_BOTTLENECKS = 15
#: ...and of the other steps, which can still decide which of two camps wins.
_OTHER_STEPS = 5
#: A way round a step is looked for among so many of those who praise its end. It must
#: bring at least this share of the praise that the step does.
_VOUCHERS = 5
_FAIR_SHARE = 0.2
#: Where they bear on a verdict in other ways, so many of the observer's ratings are
#: tried, of the subject's, and of the seeds.
_OF_OBSERVER = 8
_OF_SUBJECT = 3
_SEEDS = 8

#: The two ends of an edge. The source may be the community, and the target a seed.
Step = tuple[int, int]


class BlindSpots:
    """What to try for one verdict, beside the removals with the greatest estimates."""

    def __init__(self, solution: Solution, subject: int, estimates: Estimates) -> None:
        self._solution = solution
        self._subject = subject
        self._settings = solution.equations.settings
        self._network = solution.equations.reporting(solution.observer)
        weights = abs(estimates.without_reports())
        reports = greatest(weights, _WEIGHTIEST)
        witnesses = estimates.accepted.source[reports].tolist()
        #: The weightiest witnesses, each with how far their report moves the verdict.
        self._witnesses = dict(zip(witnesses, weights[reports].tolist(), strict=True))

    def edges_beside(self, chosen: Collection[Step]) -> list[Step]:
        """The edges to try, of those that are not `chosen` already."""
        steps = self._new_ratings(self._steps_of(self._solution.chains), chosen)
        avoidable = self._with_a_way_round(steps)
        edges = [step for step in steps if step not in avoidable][:_BOTTLENECKS]
        edges += avoidable[:_OTHER_STEPS]
        if self._settings.cutoff is not None:
            # Without a step of their shortest chain, a witness may be too far away.
            steps = self._new_ratings(self._steps_of(self._shortest_chains()), chosen)
            edges += steps[:_BOTTLENECKS]
            # So may many others, without one of the observer's own ratings.
            edges += self._largest_of(self._solution.observer, _OF_OBSERVER)
        if self._settings.robust:
            # The observer's own ratings bear on the gain, and so on every verdict. The
            # subject's own ratings decide how much of the praise for it is an echo.
            edges += self._largest_of(self._solution.observer, _OF_OBSERVER)
            edges += self._largest_of(self._subject, _OF_SUBJECT)
        return edges

    def nodes_beside(self, chosen: Collection[int]) -> list[int]:
        """The users to try, of those who are not `chosen` already."""
        nodes = _new_ends(self._steps_of(self._solution.chains), chosen)
        if self._settings.cutoff is not None:
            nodes += _new_ends(self._steps_of(self._shortest_chains()), chosen)
        if self._settings.robust:
            own_ratings = self._largest_of(self._solution.observer, _OF_OBSERVER)
            nodes += _new_ends(own_ratings, chosen)
            # The rule rests on all seeds, even on one who rates nobody.
            amounts = self._solution.equations.seeding.p
            seeds = greatest(amounts, _SEEDS).tolist()
            nodes += [seed for seed in seeds if amounts[seed] and seed not in chosen]
        return nodes

    def _steps_of(self, chains: Chains) -> list[Step]:
        """The steps of the chains to the witnesses, by the weight that each serves."""
        served: dict[Step, float] = {}
        for witness, weight in self._witnesses.items():
            for step in pairwise(chains.to(witness)):
                served[step] = served.get(step, 0) + weight
        return sorted(served, key=served.__getitem__, reverse=True)[:_MOST_STEPS]

    def _new_ratings(self, steps: list[Step], chosen: Collection[Step]) -> list[Step]:
        """The steps that are not chosen. One that leads to a seed is no rating."""
        community = self._network.size
        return [step for step in steps if step[0] != community and step not in chosen]

    def _with_a_way_round(self, steps: list[Step]) -> list[Step]:
        """Those of the steps whose end also gets fair praise by another chain."""
        referrals = self._network.referral
        is_end = np.zeros(self._network.size, dtype=bool)
        is_end[[target for _, target in steps]] = True
        arriving = referrals[np.flatnonzero(is_end[referrals.target])]
        arriving = arriving.scaled(self._solution.flow[arriving.source])
        return [step for step in steps if self._has_way_round(step, arriving)]

    def _has_way_round(self, step: Step, arriving: Edges) -> bool:
        """Whether one step is no bottleneck. `arriving` has the praise for its end."""
        source, target = step
        praise = arriving[arriving.target == target]
        needed = _FAIR_SHARE * praise.p[praise.source == source].sum()
        for voucher, _, amount, _ in praise[greatest(praise.p, _VOUCHERS)]:
            if voucher != source and amount > needed:
                chain = self._solution.chains.to(voucher)
                if chain and target not in chain:
                    return True
        return False

    def _shortest_chains(self) -> Chains:
        """The chains with the fewest edges: the strongest, if all praise is alike."""
        praise = self._network.referral[self._network.referral.p > 0]
        alike = replace(praise, p=np.ones(len(praise)), n=np.zeros(len(praise)))
        network = self._network.with_edges(alike, self._network.functional)
        seeded = self._solution.seeded
        if seeded is not None:
            seeded = np.sign(seeded)
        return Chains(network, self._solution.observer, seeded, self._settings.c)

    def _largest_of(self, rater: int, count: int) -> list[Step]:
        """The referrals with the most evidence, of those that a node gives."""
        referrals = self._network.referral
        given = referrals[referrals.source == rater]
        largest = given[greatest(given.p + given.n, count)]
        return [(source, target) for source, target, p, n in largest if p + n > 0]


def _new_ends(steps: Iterable[Step], chosen: Collection[int]) -> list[int]:
    """The first nodes to which the steps lead, of those that are not chosen."""
    ends = (target for _, target in steps if target not in chosen)
    return list(islice(ends, _BOTTLENECKS))
