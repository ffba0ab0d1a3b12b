"""Whether a backtest's chances can be taken at their word."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from .._common import check
from .._common.options import Unpack
from .._common.types import Floats
from ..results.backtest import Backtest
from ._options import NameOptions, PictureOptions, drawing_options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_calibration"]

#: Most ratings are good, so the bins are finer at the top.
_BINS = (0.2, 0.4, 0.6, 0.75, 0.85, 0.92, 0.97)
#: A bin with fewer ratings is left out.
_FEWEST_RATINGS = 10
_DEFAULT_CANDIDATE_COUNT = 4


@drawing_options(NameOptions)
def draw_calibration(
    result: Backtest,
    candidates: Iterable[str] | None = None,
    *,
    ax: Axes | None = None,
    **options: Unpack[NameOptions],
) -> Axes:
    """Draw, for each predicted chance, the share of the ratings that were good.

    On the diagonal, a candidate's predicted probabilities match what happened. Below
    it, they are too high. A bin of fewer than ten ratings is left out. A function whose
    scores are not probabilities has no line, and the legend gives only its AUC.

    Parameters
    ----------
    result : what `backtest` returns
        What `backtest` returned.
    candidates : list of names, optional
        By default the four with the best AUC that give chances, and likewise four that
        do not.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        ``title``, ``labels``, ``font_size``, ``font_family`` and ``parse_math``, as in
        `draw_trust_network`.

    Raises
    ------
    ValueError
        If a candidate that is named is not in the result.

    See Also
    --------
    backtest : How well each method predicts hidden ratings.

    Examples
    --------
    >>> result = ebsl.backtest(ebsl.random_market_log(seed=1), ["sum", "count, aged"])
    >>> ax = ebsl.draw_calibration(result)
    """
    if not isinstance(result, Backtest):
        raise TypeError(f"expected the result of backtest, got {type(result).__name__}")
    names = _chosen(result, candidates)
    picture = PictureOptions(**options)
    from matplotlib.lines import Line2D

    from . import _canvas as canvas
    from ._limits import EarlierLimits

    ax, style = canvas.start(ax, (5.6, 5.2), picture)
    earlier = EarlierLimits(ax)
    ax.plot([0, 1], [0, 1], color=style.faint, linewidth=0.8, linestyle=":")
    lines = []
    labels = []
    looks = style.lines()
    for name in names:
        remark = f"AUC {result[name]['auc']:.3f}"
        if _gives_chances(result, name):
            predicted, observed = _curve(result, name)
            lines += ax.plot(predicted, observed, gid="calibration", **next(looks))
        else:
            remark += "; gives no chances"
            lines.append(Line2D([], [], linestyle="none"))
        labels.append(f"{picture.name(name)} ({remark})")
    ax.set(xlim=(-0.02, 1.02), xlabel="predicted chance of a good rating")
    ax.set(ylim=(-0.02, 1.02), ylabel="share that were good")
    earlier.include()
    canvas.legend(ax, style, lines, labels)
    return ax


def _chosen(result: Backtest, candidates: Iterable[str] | None) -> list[str]:
    """The names of the candidates to draw."""
    if candidates is None:
        best_first = sorted(result, key=lambda name: result[name]["gap"])
        drawn = [name for name in best_first if _gives_chances(result, name)]
        listed = [name for name in best_first if name not in drawn]
        return drawn[:_DEFAULT_CANDIDATE_COUNT] + listed[:_DEFAULT_CANDIDATE_COUNT]
    if isinstance(candidates, str):
        candidates = [candidates]
    return [check.one_of("a candidate's name", name, result) for name in candidates]


def _gives_chances(result: Backtest, name: str) -> bool:
    """Whether a candidate's scores are chances, as all but some functions' are."""
    return not np.isnan(result[name]["log_loss"])


def _curve(result: Backtest, name: str) -> tuple[Floats, Floats]:
    """For each bin: the mean chance that a candidate gave, and the share of good."""
    chances = result._chances[name]  # noqa: SLF001 - only totals are public
    assert chances is not None
    is_good = result._good  # noqa: SLF001 - only totals are public
    bins = np.digitize(chances, _BINS)
    counts = np.bincount(bins)
    has_enough = counts >= _FEWEST_RATINGS
    predicted = np.bincount(bins, chances)[has_enough] / counts[has_enough]
    observed = np.bincount(bins, is_good)[has_enough] / counts[has_enough]
    return predicted, observed
