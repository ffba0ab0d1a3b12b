"""Raters' weights from their record: how well they tell good things from bad."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from .._common.types import Floats
from ..evidence._edges import Edges
from .stopping import PATIENCE, Limits, NotConverged

#: A rater's mean verdict is drawn towards the mean of all, as if by so many ratings.
_PRIOR_RATINGS = 4
#: A rater starts with one good and one bad thing, each judged rightly by this share.
_PRIOR_SKILL = 0.7
#: With no weight changing by more than this, the end is near.
_NEAR = 0.01
#: Ratings are worked on this many at a time, which fit the cache.
_STRIDE = 1 << 15


@dataclass(frozen=True)
class Record:
    """For each rater: how many good things they met, and the share that they called
    good; and the same for bad things. A thing counts by how clear a case it is.
    """

    good: Floats
    bad: Floats
    right_on_good: Floats
    right_on_bad: Floats

    def evidence(self) -> tuple[Floats, Floats]:
        skill = np.maximum(self.right_on_good + self.right_on_bad - 1, 0)
        amount = 4 * self.good * self.bad / (self.good + self.bad)
        return amount * skill, amount * (1 - skill)


class Votes:
    """Ratings in the order of their raters. Each rater has at least one.

    A rating counts by its ``p + n``, which is at most 1. `answers` has 1 or -1 for each
    thing whose answer is known, and else 0.
    """

    def __init__(self, ratings: Edges, answers: Floats, c: float) -> None:
        rater, thing = ratings.source, ratings.target
        self.amount = ratings.p + ratings.n
        self.thing, self.vote = thing.astype(np.intp), ratings.p / self.amount
        self.c, self._answers, self._sign = c, answers, ratings.p - ratings.n
        self._count, self._total = np.bincount(rater), np.bincount(rater, self.amount)
        self._starts = starts = np.append(0, self._count.cumsum())
        shape = len(self._count), len(answers)
        self._signs, self._ones = (
            sparse.csr_array((x, thing, starts.astype(thing.dtype)), shape=shape).T
            for x in (self._sign, self.amount)
        )
        # Runs of whole raters, each with about a stride of ratings.
        cuts = np.unique([0, *rater[::_STRIDE], len(self._count)]).tolist()
        self._runs = [
            (slice(a, b), slice(starts[a], starts[b]), starts[a:b] - starts[a])
            for a, b in pairwise(cuts)
        ]
        (self._known,) = np.nonzero(answers.take(thing))

    def verdicts_of_others(self, weights: Floats) -> Floats:
        """For each rating: what the other raters make of its thing, from -1 to 1."""
        balance, total = self._signs @ weights, self._ones @ weights + self.c
        verdicts = np.empty(len(self.vote))
        for raters, rows, _ in self._runs:
            own, things = weights[raters].repeat(self._count[raters]), self.thing[rows]
            others = balance.take(things) - own * self._sign[rows]
            rest = total.take(things) - own * self.amount[rows]
            np.divide(others, rest, out=verdicts[rows])
        return verdicts

    def record(self, verdicts: Floats) -> Record:
        """The raters' record against those verdicts, which are overwritten."""
        verdicts[self._known] = self._answers[self.thing[self._known]]
        # A thing is good or bad beside the rater's others. Without this, a crowd that
        # always says yes would agree with itself, and win.
        sums = np.add.reduceat(verdicts * self.amount, self._starts[:-1])
        mean = sums.sum() / self._total.sum()
        usual = (sums + _PRIOR_RATINGS * mean) / (self._total + _PRIOR_RATINGS)
        good, hits, votes = np.empty((3, len(sums)))
        for raters, rows, starts in self._runs:
            lead = verdicts[rows] - usual[raters].repeat(self._count[raters])
            lead *= self.amount[rows]
            votes[raters] = np.add.reduceat(lead * self.vote[rows], starts)
            np.maximum(lead, 0, out=lead)
            good[raters] = np.add.reduceat(lead, starts)
            hits[raters] = np.add.reduceat(lead * self.vote[rows], starts)
        # The negative parts are the positive ones less the whole.
        bad = good - (sums - usual * self._total)
        rejections = bad - (hits - votes)
        right_on_good = (hits + _PRIOR_SKILL) / (good + 1)
        right_on_bad = (rejections + _PRIOR_SKILL) / (bad + 1)
        return Record(good + 1, bad + 1, right_on_good, right_on_bad)

    def settle(self, limits: Limits) -> tuple[Record, int]:
        """The record that gives the weights from which it follows, and the steps."""
        start = np.full(len(self._count), 0.0 if len(self._known) else 0.5)
        record, steps = self._iterate(start, limits)
        if (agreement := self._agreement(record)) >= 0:
            return record, steps
        # Liars who agree with each other have won. Those whom they outvoted start anew.
        turned = self.record(-self.verdicts_of_others(self.weights(record)))
        other, more = self._iterate(self.weights(turned), limits)
        return other if self._agreement(other) > agreement else record, steps + more

    def weights(self, record: Record) -> Floats:
        p, n = record.evidence()
        return p / (p + n + self.c)

    def _agreement(self, record: Record) -> float:
        """Whether the verdicts side with the known answers, or against them."""
        return float(np.sign(self._signs @ self.weights(record)) @ self._answers)

    def _iterate(self, weights: Floats, limits: Limits) -> tuple[Record, int]:
        # A weight moves the rater's own opinion, and that of each thing they rated.
        influence = 2 + self._count / 2
        size, whole, whole_steps_work = np.inf, False, True
        for step in range(limits.max_iter):
            record = self.record(self.verdicts_of_others(weights))
            change = self.weights(record) - weights
            if limits.settled(abs(change)[:, None], influence)[0]:
                return record, step + 1
            # Half steps decide where it ends. Near that end, whole ones get there
            # sooner, for as long as each at least takes a fifth off the change.
            before, size = size, abs(change).max()
            whole_steps_work &= not whole or size < 0.8 * before
            whole = whole_steps_work and size < _NEAR
            share = 1 if whole else 0.5 ** min(1 + step // PATIENCE, 4)
            weights = weights + share * change
        raise NotConverged(0, limits.max_iter, False)
