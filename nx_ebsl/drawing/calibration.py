"""Whether a backtest's chances can be taken at their word."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from .._common import check
from .._common.options import Unpack
from ..results.backtest import Backtest
from ._options import NameOptions, PictureOptions, drawing_options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_calibration"]

#: Most ratings are good, so the bins are finer at the top.
_BINS = (0.2, 0.4, 0.6, 0.75, 0.85, 0.92, 0.97)
_FEWEST = 10


@drawing_options(NameOptions)
def draw_calibration(
    result: Backtest,
    candidates: Iterable[str] | None = None,
    *,
    ax: Axes | None = None,
    **options: Unpack[NameOptions],
) -> Axes:
    """Draw, for each predicted chance, the share of the ratings that were good.

    A candidate on the diagonal means what it says; one below it is too hopeful. A bin
    of fewer than ten ratings is left out.

    Parameters
    ----------
    result : what `backtest` returns
        What `backtest` returned.
    candidates : list of names, optional
        By default the four with the best AUC.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and else a new figure.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on. Nothing is shown or saved.

    Other Parameters
    ----------------
    **options
        ``labels``, ``font_size``, ``font_family``
        and ``parse_math``, as in `draw_trust_network`.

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
    if candidates is None:
        candidates = sorted(result, key=lambda name: result[name]["gap"])[:4]
    listed = [candidates] if isinstance(candidates, str) else candidates
    names = [check.one_of("a candidate's name", x, result) for x in listed]
    picture = PictureOptions(**options)
    from . import _canvas as canvas

    ax, style = canvas.start(ax, (5.6, 5.2), picture)
    ax.plot([0, 1], [0, 1], color=style.faint, linewidth=0.8, linestyle=":")
    lines = []
    for name, look in zip(names, style.lines(), strict=False):
        bins = np.digitize(result._chances[name], _BINS)  # noqa: SLF001
        count = np.bincount(bins)
        said, found = (
            np.bincount(bins, x)[count >= _FEWEST] / count[count >= _FEWEST]
            for x in (result._chances[name], result._good)  # noqa: SLF001
        )
        lines += ax.plot(said, found, gid="calibration", **look)
    ax.set(xlim=(-0.02, 1.02), xlabel="predicted chance of a good rating")
    ax.set(ylim=(-0.02, 1.02), ylabel="share that were good")
    labels = [f"{picture.name(x)} (AUC {result[x]['auc']:.3f})" for x in names]
    canvas.legend(ax, style, lines, labels)
    return ax
