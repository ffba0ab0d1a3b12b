"""The colour of an opinion, and how light a colour is."""

from typing import Any

import numpy as np

from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion, require_opinions

__all__ = ["opinion_color"]


def opinion_color(opinion: Opinion) -> tuple[float, float, float]:
    """The RGB colour that every picture gives to `opinion`.

    Its hue runs from light orange (disbelief) through mauve (conflict) to dark blue
    (belief), and it fades to grey with uncertainty.

    Parameters
    ----------
    opinion : Opinion
        The opinion to colour.

    Returns
    -------
    tuple of float
        Red, green and blue, from 0 to 1.

    Raises
    ------
    TypeError
        If it is no `Opinion`.

    See Also
    --------
    draw_opinion_triangle : Opinions as points.

    Examples
    --------
    >>> ebsl.opinion_color(ebsl.Opinion(0, 0, 1))
    (0.76, 0.76, 0.76)
    """
    require_opinions(opinion)
    red, green, blue = colors_of(*opinion).tolist()
    return red, green, blue


def lightness(color: Any) -> Any:
    """How light RGB colours are in grey print, from 0 to 1."""
    return np.asarray(color)[..., :3] @ (0.299, 0.587, 0.114)
