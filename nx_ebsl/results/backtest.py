"""The scores of a backtest."""

from collections.abc import Iterator, Mapping
from typing import Any

from .._common.extras import import_pandas
from .._common.types import Bools, Floats
from ._tables import Figure, Table, TableMapping


class Backtest(TableMapping[str, Mapping[str, float]]):
    """A read-only mapping from a candidate's name to its scores; prints as a table.

    ``auc`` and ``log_loss``
        Of the chances. An AUC of 0.5 is a guess, and 1 is perfect.
    ``spread``
        The standard error of that AUC, over raters.
    ``gap`` and ``gap_spread``
        How far its AUC is behind the best, and the standard error of that. A gap of
        under two spreads may be noise.
    ``auc_within``
        The mean AUC within one rater's ratings, where leniency plays no part.
    ``auc_opinion``
        The AUC of the opinions alone, with no allowance for leniency.
    ``coverage`` and ``uncertainty``
        The share of the ratings on which there was any evidence, and the mean ``u``.

    See Also
    --------
    backtest : How well each method predicts hidden ratings.
    draw_calibration : A backtest's chances against what happened.

    Examples
    --------
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum"])
    >>> result["sum"]["auc"] > 0.5
    True
    """

    def __init__(
        self,
        caption: str,
        scores: dict[str, dict[str, float]],
        chances: dict[str, Floats],
        good: Bools,
    ) -> None:
        self._caption, self._scores = caption, scores
        self._chances, self._good = chances, good

    def __getitem__(self, name: str) -> Mapping[str, float]:
        return dict(self._scores[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._scores)

    def _records(self) -> list[dict[str, Any]]:
        return [
            {"candidate": name}
            | {key: x if x == x else None for key, x in scores.items()}
            for name, scores in self.items()
        ]

    def to_pandas(self) -> Any:
        """A row for each candidate.

        Returns
        -------
        DataFrame
            A row for each candidate, and a column for each score.

        See Also
        --------
        backtest : How well each method predicts hidden ratings.
        draw_calibration : A backtest's chances against what happened.

        Examples
        --------
        >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum"])
        >>> list(result.to_pandas().index)
        ['sum']
        """
        frame = import_pandas().DataFrame.from_dict(self._scores, orient="index")
        return frame.rename_axis("candidate")

    def _table(self, shown: int | None = None) -> Table:
        def figure(value: float, spread: float | None = None) -> Figure:
            text = f"{value:.3f}" if value == value else "-"
            return Figure(text if spread is None else f"{text} ± {spread:.3f}")

        rows, plain = [], ("auc_within", "log_loss", "coverage")
        for name, x in self.items():
            auc = figure(x["auc"], x["spread"])
            gap = figure(x["gap"], x["gap_spread"]) if x["gap"] else Figure("best")
            rows.append([str(name), auc, gap, *(figure(x[key]) for key in plain)])
        titles = "within a rater", "log loss", "with evidence"
        return self._caption, ("candidate", "AUC", "behind by", *titles), rows[:shown]

    def _footnotes(self) -> list[str]:
        if (few := min(self._good.sum(), (~self._good).sum())) < 10:
            return [
                f"With only {few} hidden ratings of one sign, these scores say little."
            ]
        best = min(self, key=lambda name: self[name]["gap"])
        close = [
            str(name)
            for name, x in self.items()
            if name != best and not x["gap"] > 2 * x["gap_spread"]
        ]
        others = "the others are behind by more than noise"
        if close:
            others = f"these are within the noise of it: {'; '.join(close)}"
        return [f"The best AUC is that of {best!r}; {others}."] if len(self) > 1 else []
