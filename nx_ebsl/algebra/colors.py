"""The colours of opinions, as plain numbers."""

from typing import Any

import numpy as np

from .._common.types import Floats

# Orange and blue stay apart in every common colour blindness. Disbelief is light and
# belief dark, with conflict between them, so that they stay apart in grey too.
_DISBELIEF = (0.99, 0.58, 0.05)
_CONFLICT = (0.57, 0.32, 0.36)
_BELIEF = (0.04, 0.29, 0.76)
_UNCERTAIN = np.array((0.76, 0.76, 0.76))

#: An opinion with no evidence is divided by this, in place of 0.
_TINY = 1e-300


def colors_of(b: Any, d: Any, u: Any) -> Floats:
    """The red, green and blue of arrays of opinions, along a new last axis.

    The share of good evidence sets the hue, and uncertainty fades it to grey.
    """
    good_share = np.asarray(b) / np.maximum(b + d, _TINY)
    channels = [
        np.interp(good_share, (0, 0.5, 1), channel_values)
        for channel_values in zip(_DISBELIEF, _CONFLICT, _BELIEF, strict=True)
    ]
    hue = np.stack(channels, axis=-1)
    fade = np.asarray(u)[..., np.newaxis]
    return (1 - fade) * hue + fade * _UNCERTAIN
