"""The one colour scheme for opinions."""

from typing import Any

import numpy as np

from .._common.types import Floats
from ..algebra.opinion import Opinion, _require_opinions

__all__ = ["opinion_color"]

# Orange and blue stay apart in every common colour blindness. Disbelief is light and
# belief dark, with conflict between them, so that they stay apart in grey too.
_HUES = np.array([(0.99, 0.58, 0.05), (0.57, 0.32, 0.36), (0.04, 0.29, 0.76)])
_UNCERTAIN = np.array((0.76, 0.76, 0.76))


def opinion_color(opinion: Opinion) -> tuple[float, float, float]:
    """The RGB colour that every picture gives to `opinion`.

    Its hue runs from light orange (disbelief) through mauve (conflict) to dark blue
    (belief), and it fades to grey with uncertainty.

    Examples
    --------
    >>> ebsl.opinion_color(ebsl.Opinion(0, 0, 1))
    (0.76, 0.76, 0.76)
    """
    _require_opinions(opinion)
    red, green, blue = _colors(*opinion).tolist()
    return red, green, blue


def lightness(color: Any) -> Any:
    """How light RGB colours are in grey print, from 0 to 1."""
    return np.asarray(color)[..., :3] @ (0.299, 0.587, 0.114)


def _colors(b: Any, d: Any, u: Any) -> Floats:
    """The colours of arrays of opinions, along a new last axis."""
    lean = np.asarray(b) / np.maximum(b + d, 1e-300)
    hue = np.stack([np.interp(lean, (0, 0.5, 1), x) for x in _HUES.T], axis=-1)
    fade = np.asarray(u)[..., None]
    return (1 - fade) * hue + fade * _UNCERTAIN
