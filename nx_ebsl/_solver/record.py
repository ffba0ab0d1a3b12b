"""Raters' weights from their record: how well they tell good things from bad.

Weights and records depend on each other, so we repeat three steps until they agree:

1. For each rating, find the verdict of the *other* raters on its thing.
2. Hold each rater's votes against those verdicts. That gives their record.
3. Read the record as evidence about the rater. Its belief is their new weight.

`ebsl_track_record` gives the formulas.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from .._common.types import Floats, Ints
from ..evidence._edges import Edges
from .stopping import PATIENCE, Limits, NotConverged

#: A rater's mean verdict is drawn towards the mean of all, as if by so many ratings.
_PRIOR_RATINGS = 4
#: A rater starts with one good and one bad thing, each judged rightly by this share.
_PRIOR_SKILL = 0.7
#: Every rater's first weight, unless some answers are known.
_FIRST_WEIGHT = 0.5
#: With no weight changing by more than this, the end is near.
_SMALL_CHANGE = 0.01
#: A whole step works if it leaves less than this share of the change.
_GOOD_PROGRESS = 0.8
#: A step is halved once more after each `PATIENCE` steps, up to this many times.
_MOST_HALVINGS = 4
#: Ratings are worked on this many at a time, which fit the processor's cache.
_STRIDE = 1 << 15


@dataclass(frozen=True)
class Record:
    """How each rater did on good and bad things. A thing counts by how clear it is."""

    #: How many good things they met, and how many bad ones.
    good: Floats
    bad: Floats
    #: The share of the good things that they called good, and of the bad ones bad.
    right_on_good: Floats
    right_on_bad: Floats

    def evidence(self) -> tuple[Floats, Floats]:
        """The positive and the negative evidence about each rater."""
        # This is 1 for one who is always right, and 0 for one who guesses or lies.
        skill = np.maximum(self.right_on_good + self.right_on_bad - 1, 0)
        # Only a rater who met both good and bad things has shown much.
        amount = 4 * self.good * self.bad / (self.good + self.bad)
        return amount * skill, amount * (1 - skill)


@dataclass(frozen=True)
class _RaterBatch:
    """Some neighbouring raters, with all their ratings."""

    raters: slice
    ratings: slice
    #: For each of the raters: how many ratings they have, and where in the batch
    #: those start.
    counts: Ints
    starts: Ints

    def by_rating(self, values: Floats) -> Floats:
        """From a value for every rater to one for each rating in this batch."""
        return values[self.raters].repeat(self.counts)

    def add_up(self, values: Floats) -> Floats:
        """From a value for each rating in this batch to a sum for each rater in it."""
        return np.add.reduceat(values, self.starts)


class Votes:
    """Ratings in the order of their raters. Each rater has at least one.

    A rating counts by its ``p + n``, which is at most 1. `answers` has 1 or -1 for each
    thing whose answer is known, and else 0.
    """

    def __init__(self, ratings: Edges, answers: Floats, c: float) -> None:
        self._answers = answers
        self._c = c

        #: For each rating: its thing, how much it counts, the share of it that says
        #: "good", and by how much its good evidence exceeds its bad.
        self._things = ratings.target.astype(np.intp)
        self._amounts = ratings.p + ratings.n
        self._votes = ratings.p / self._amounts
        self._balances = ratings.p - ratings.n
        #: The ratings of the things whose answer is known.
        self._of_known_things = np.flatnonzero(answers.take(ratings.target))

        #: For each rater: how many ratings they have, and how much those count.
        self._counts = np.bincount(ratings.source)
        self._totals = np.bincount(ratings.source, self._amounts)
        #: Where each rater's ratings start, and then the end of the last.
        self._starts = np.append(0, self._counts.cumsum())

        self._balance_matrix = self._by_thing(self._balances, ratings.target)
        self._amount_matrix = self._by_thing(self._amounts, ratings.target)
        self._batches = self._split_into_batches(ratings.source)

    def _by_thing(self, values: Floats, things: Ints) -> sparse.csc_array:
        """A matrix of the ratings' values, from raters (columns) to things (rows)."""
        starts = self._starts.astype(things.dtype)
        shape = (len(self._counts), len(self._answers))
        return sparse.csr_array((values, things, starts), shape=shape).T

    def _split_into_batches(self, raters: Ints) -> list[_RaterBatch]:
        """Batches of whole raters, each with about a stride of ratings."""
        first_raters = np.unique(raters[::_STRIDE]).tolist()
        batches = []
        for first, end in pairwise([*first_raters, len(self._counts)]):
            batch = _RaterBatch(
                raters=slice(first, end),
                ratings=slice(self._starts[first], self._starts[end]),
                counts=self._counts[first:end],
                starts=self._starts[first:end] - self._starts[first],
            )
            batches.append(batch)
        return batches

    def verdicts_of_others(self, weights: Floats) -> Floats:
        """Step 1. For each rating: what the others make of its thing, from -1 to 1."""
        # A verdict is (p - n) / (p + n + c). Take both sums over all raters, and then
        # take each rating's own part out again.
        balances = self._balance_matrix @ weights
        totals = self._amount_matrix @ weights + self._c
        verdicts = np.empty(len(self._votes))
        for batch in self._batches:
            rows = batch.ratings
            things = self._things[rows]
            own_weights = batch.by_rating(weights)
            balance = balances.take(things) - own_weights * self._balances[rows]
            total = totals.take(things) - own_weights * self._amounts[rows]
            np.divide(balance, total, out=verdicts[rows])
        return verdicts

    def record(self, verdicts: Floats) -> Record:
        """Step 2. The raters' record against those verdicts, which are overwritten."""
        known = self._of_known_things
        verdicts[known] = self._answers[self._things[known]]

        # A thing is good or bad beside the rater's others. Without this, a crowd that
        # always says yes would agree with itself, and win.
        sums = np.add.reduceat(verdicts * self._amounts, self._starts[:-1])
        mean = sums.sum() / self._totals.sum()
        usual = (sums + _PRIOR_RATINGS * mean) / (self._totals + _PRIOR_RATINGS)

        # A thing's *lead* is how far its verdict is above the rater's usual one. It is
        # a good thing by a positive lead, and a bad thing by a negative one.
        good = np.empty(len(sums))
        good_called_good = np.empty(len(sums))
        net_called_good = np.empty(len(sums))
        for batch in self._batches:
            votes = self._votes[batch.ratings]
            leads = verdicts[batch.ratings] - batch.by_rating(usual)
            leads *= self._amounts[batch.ratings]
            net_called_good[batch.raters] = batch.add_up(leads * votes)
            positive_leads = np.maximum(leads, 0, out=leads)
            good[batch.raters] = batch.add_up(positive_leads)
            good_called_good[batch.raters] = batch.add_up(positive_leads * votes)

        # A net sum is the good less the bad. So the bad needs no pass of its own.
        net = sums - usual * self._totals
        bad = good - net
        bad_called_good = good_called_good - net_called_good
        bad_called_bad = bad - bad_called_good
        return Record(
            good=good + 1,
            bad=bad + 1,
            right_on_good=(good_called_good + _PRIOR_SKILL) / (good + 1),
            right_on_bad=(bad_called_bad + _PRIOR_SKILL) / (bad + 1),
        )

    def weights(self, record: Record) -> Floats:
        """Step 3. Each rater's weight: the belief that their record gives."""
        p, n = record.evidence()
        return p / (p + n + self._c)

    def settle(self, limits: Limits) -> tuple[Record, int]:
        """The record that gives the weights from which it follows, and the steps."""
        if len(self._of_known_things) > 0:
            # Then the known answers alone decide who is heard first.
            weights = np.zeros(len(self._counts))
        else:
            weights = np.full(len(self._counts), _FIRST_WEIGHT)
        record, steps = self._iterate(weights, limits)
        agreement = self._agreement(record)
        if agreement >= 0:
            return record, steps

        # Liars who agree with each other have won. Those whom they outvoted start anew.
        opposite_verdicts = -self.verdicts_of_others(self.weights(record))
        weights = self.weights(self.record(opposite_verdicts))
        del opposite_verdicts  # it is as large as the ratings
        other_record, more_steps = self._iterate(weights, limits)
        if self._agreement(other_record) > agreement:
            record = other_record
        return record, steps + more_steps

    def _agreement(self, record: Record) -> float:
        """The known answers with which the verdicts side, less those that they deny."""
        balances = self._balance_matrix @ self.weights(record)
        return float(np.sign(balances) @ self._answers)

    def _iterate(self, weights: Floats, limits: Limits) -> tuple[Record, int]:
        """Repeat the three steps from these weights, until they no longer change."""
        # A weight moves the rater's own opinion, and that of each thing they rated.
        sensitivity = 2 + self._counts / 2
        pace = _Pace()
        for step in range(limits.max_iter):
            record = self.record(self.verdicts_of_others(weights))
            change = self.weights(record) - weights
            distances = np.abs(change)
            if limits.settled(distances[:, None], sensitivity)[0]:
                return record, step + 1
            weights = weights + pace.share(step, distances.max()) * change
        raise NotConverged(observer=0, steps=limits.max_iter, oscillates=False)


class _Pace:
    """Chooses how far each step moves the weights towards their new values.

    Half steps decide where the iteration ends. Near that end, whole steps get there
    sooner. We take those until one of them fails to make good progress.
    """

    def __init__(self) -> None:
        self._last_change = np.inf
        self._last_was_whole = False
        self._whole_steps_work = True

    def share(self, step: int, largest_change: float) -> float:
        """The share of the change that this step makes."""
        made_progress = largest_change < _GOOD_PROGRESS * self._last_change
        if self._last_was_whole and not made_progress:
            self._whole_steps_work = False
        is_whole = self._whole_steps_work and largest_change < _SMALL_CHANGE
        self._last_change = largest_change
        self._last_was_whole = is_whole

        if is_whole:
            return 1.0
        halvings = min(1 + step // PATIENCE, _MOST_HALVINGS)
        return 0.5**halvings
