"""Arrays of numbers and of colours, as the texts that the page holds."""

import numpy as np

from ..._common.types import Floats
from ...results._tables import amount, share

#: What red, green and blue each count for in a colour such as 0xff8000.
_CHANNEL_VALUES = (0x10000, 0x100, 0x1)


def share_texts(shares: Floats) -> list[str]:
    """Each share from 0 to 1, as our tables print it."""
    return [share(value) for value in shares.tolist()]


def amount_texts(amounts: Floats) -> list[str]:
    """Each amount of evidence, as our tables print it."""
    # Most ratings have one of a few amounts, so each of those is formatted only once.
    distinct, positions = np.unique(amounts, return_inverse=True)
    texts = [amount(value) for value in distinct.tolist()]
    return [texts[position] for position in positions.tolist()]


def hex_colors(colors: Floats) -> list[str]:
    """Each row of red, green and blue from 0 to 1, as a text such as "#ff8000"."""
    channels = (colors * 255).round().astype(int)
    codes = channels @ _CHANNEL_VALUES
    return [f"#{code:06x}" for code in codes.tolist()]
