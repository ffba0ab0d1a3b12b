"""What a picture of outcomes shows, before it has a size."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..algebra._outcomes import Outcome
from ..algebra.multinomial import MultinomialOpinion, require_same_outcomes

_MOST_SERIES = 6
#: Each outcome that is a text needs its label. Numbers can do with a few.
_MOST_TEXTS = 25


class Series(NamedTuple):
    """One opinion, which gets a bar for each outcome."""

    name: str | None
    opinion: MultinomialOpinion
    #: If it comes from a network: the evidence that was reported for each outcome.
    reported: Mapping[Any, float] | None = None

    def not_accepted(self, outcome: Outcome) -> float:
        """What was reported for an outcome but not accepted, as a share of all."""
        if self.reported is None or not self.reported[outcome]:
            return 0.0
        lost = self.reported[outcome] - self.opinion.evidence[outcome]
        return max(lost, 0) / sum(self.reported.values())


class OutcomeChart:
    """Some opinions with the same outcomes, and the order in which to show those."""

    def __init__(self, series: list[Series], title: str, least_is_best: bool) -> None:
        check_series_count(len(series))
        first = series[0].opinion
        for other in series:
            require_same_outcomes(first, other.opinion, "drawn together")
        self.series = series
        self.title = title
        self.are_numbers = not any(isinstance(x, str) for x in first.outcomes)
        #: The outcomes that are shown, from the top.
        self.outcomes: list[Outcome] = list(first.outcomes)
        if self.are_numbers:
            self.outcomes.sort(reverse=not least_is_best)
        elif len(self.outcomes) > _MOST_TEXTS:
            self.outcomes = self._likeliest()
        #: How many outcomes there are, whether shown or not.
        self.outcome_count = len(first.outcomes)

    @property
    def has_reports(self) -> bool:
        """Whether it is known what was reported."""
        return self.series[0].reported is not None

    def _likeliest(self) -> list[Outcome]:
        """The outcomes that some opinion expects most."""
        expectations = [series.opinion.expectation() for series in self.series]
        greatest = {
            outcome: max(expectation[outcome] for expectation in expectations)
            for outcome in self.outcomes
        }
        return sorted(greatest, key=greatest.__getitem__, reverse=True)[:_MOST_TEXTS]


def check_series_count(count: int) -> None:
    """Refuse no opinions, and more than can be told apart."""
    if not 0 < count <= _MOST_SERIES:
        raise ValueError(
            f"there are {count:,} opinions to draw, and there must be 1 to "
            f"{_MOST_SERIES}; name some targets in a list, or draw row.ranked(3)"
        )
