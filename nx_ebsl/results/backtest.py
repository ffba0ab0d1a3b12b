"""The scores of a backtest."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .._common.extras import import_pandas
from .._common.types import Bools, Floats
from ._tables import Figure, Table, TableMapping

#: With fewer hidden ratings of one sign than this, the scores say little.
_ENOUGH_OF_EACH_SIGN = 10
#: A gap of up to this many standard errors may be noise.
_SPREADS_OF_NOISE = 2


class Backtest(TableMapping[str, Mapping[str, float]]):
    """A read-only mapping from a candidate's name to its scores; prints as a table.

    ``auc`` and ``log_loss``
        The area under the ROC curve, and the log loss, of the predicted probabilities.
        An AUC of 0.5 is no better than guessing, and 1 is perfect.
    ``spread``
        The standard error of that AUC, over raters.
    ``gap`` and ``gap_spread``
        How far its AUC is behind the best, and the standard error of that. A gap of
        less than two standard errors may be noise.
    ``auc_within``
        The mean AUC within one rater's ratings, so the rater's leniency (their tendency
        to give good ratings) has no effect.
    ``auc_opinion``
        The AUC of the opinions alone, with no correction for leniency.
    ``coverage`` and ``uncertainty``
        The share of the ratings on which there was any evidence, and the mean ``u``.

    A score that a candidate does not have is NaN. That is a dash in the table, and None
    in `to_dict`. A candidate that is a function has no ``coverage`` or ``uncertainty``.
    It has a ``log_loss`` only if its scores are probabilities.

    See Also
    --------
    backtest : How well each method predicts hidden ratings.
    draw_calibration : Predicted probabilities against the real ratings.

    Examples
    --------
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum"])
    >>> result["sum"]["auc"] > 0.5
    True
    """

    # For results that an earlier release pickled without it.
    _notes: Sequence[str] = ()

    def __init__(
        self,
        caption: str,
        scores: dict[str, dict[str, float]],
        chances: dict[str, Floats | None],
        good: Bools,
        notes: Sequence[str] = (),
    ) -> None:
        self._caption = caption
        self._scores = scores
        #: For each candidate: the chance that it gave each hidden rating of being good.
        #: None for a function whose scores are no chances.
        self._chances = chances
        #: For each hidden rating: whether it was good.
        self._good = good
        #: How the scores of the user's functions were taken.
        self._notes = notes

    def __getitem__(self, name: str) -> Mapping[str, float]:
        return dict(self._scores[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._scores)

    def _records(self) -> list[dict[str, Any]]:
        """Return each candidate with its scores. JSON has no NaN, so that is None."""
        records = []
        for name, scores in self.items():
            record: dict[str, Any] = {"candidate": name}
            for key, score in scores.items():
                record[key] = None if math.isnan(score) else score
            records.append(record)
        return records

    def _summary(self) -> dict[str, Any]:
        """Return the caption, and any notes on functions."""
        summary = super()._summary()
        if self._notes:
            summary["notes"] = self._notes
        return summary

    def to_pandas(self) -> Any:
        """A row for each candidate.

        Returns
        -------
        DataFrame
            A row for each candidate, and a column for each score.

        See Also
        --------
        backtest : How well each method predicts hidden ratings.
        draw_calibration : Predicted probabilities against the real ratings.

        Examples
        --------
        >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum"])
        >>> list(result.to_pandas().index)
        ['sum']
        """
        frame = import_pandas().DataFrame.from_dict(self._scores, orient="index")
        return frame.rename_axis("candidate")

    def _table(self, shown: int | None = None) -> Table:
        """Return a row for each candidate, with its main scores."""
        header = ["candidate", "AUC", "behind by"]
        header += ["within a rater", "log loss", "with evidence"]
        rows = [_row(name, scores) for name, scores in self.items()]
        return self._caption, header, rows[:shown]

    def _footnotes(self) -> list[str]:
        return [*self._notes_on_the_best(), *self._notes]

    def _notes_on_the_best(self) -> list[str]:
        """Say which candidate is best, and whether its lead could be noise."""
        of_rarer_sign = min(self._good.sum(), (~self._good).sum())
        if of_rarer_sign < _ENOUGH_OF_EACH_SIGN:
            return [
                f"With only {of_rarer_sign} hidden ratings of one sign, these scores "
                "say little."
            ]
        if len(self) < 2:
            return []

        best = min(self, key=lambda name: self[name]["gap"])
        close = [
            str(name)
            for name, scores in self.items()
            if name != best and not _is_clearly_behind(scores)
        ]
        if close:
            others = f"these are within the noise of it: {'; '.join(close)}"
        else:
            others = "the others are behind by more than noise"
        return [f"The best AUC is that of {best!r}; {others}."]


def _is_clearly_behind(scores: Mapping[str, float]) -> bool:
    """Tell whether a candidate's gap to the best is more than noise."""
    return scores["gap"] > _SPREADS_OF_NOISE * scores["gap_spread"]


def _row(name: str, scores: Mapping[str, float]) -> list[str]:
    """Return the table's cells for one candidate."""
    if scores["gap"] == 0:
        gap = Figure("best")
    else:
        gap = _with_spread(scores["gap"], scores["gap_spread"])
    return [
        str(name),
        _with_spread(scores["auc"], scores["spread"]),
        gap,
        _figure(scores["auc_within"]),
        _figure(scores["log_loss"]),
        _figure(scores["coverage"]),
    ]


def _figure(score: float) -> Figure:
    """Format a score. One that could not be computed is a dash."""
    if math.isnan(score):
        return Figure("-")
    return Figure(f"{score:.3f}")


def _with_spread(score: float, spread: float) -> Figure:
    """Format a score with its standard error."""
    return Figure(f"{_figure(score)} ± {spread:.3f}")
