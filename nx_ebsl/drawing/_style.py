"""Sizes, fonts and ink, taken from matplotlib's settings and from the axes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.cbook import is_math_text
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

from .._common.errors import warn
from .._common.message import Message, Term
from .._common.types import Floats
from .colors import lightness

Color = tuple[float, float, float]
OBSERVER: Color = (1.0, 0.85, 0.3)
# These differ from the colours of opinions, which would suggest a verdict.
HIGHLIGHT: Color = (0.6, 0.92, 0.7)
_LINE_COLORS = ("#009e73", "#cc79a7", "#b8960c", "#56b4e9")
#: Installed fonts with these in their names are tried first for missing characters.
_WIDE_FONTS = re.compile("CJK|Gothic|Hei|PingFang|Hiragino|Meiryo|Unicode|Noto Sans")


@dataclass(frozen=True)
class Style:
    #: The size of ordinary text, in points.
    size: float
    family: tuple[str, ...]
    ink: Color
    paper: Color
    parse_math: bool

    @classmethod
    def of(cls, ax: Axes, font: FontProperties, parse_math: bool) -> Style:
        # Some pictures turn their axes off, and then the figure's colour shows.
        layers = ax.figure.get_facecolor(), mpl.rcParams["axes.facecolor"], "white"
        paper = next(x[:3] for x in map(to_rgba, layers) if x[3])
        ink = to_rgb(mpl.rcParams["text.color"])
        if abs(lightness(ink) - lightness(paper)) < 0.3:
            ink = (0, 0, 0) if lightness(paper) > 0.5 else (1, 1, 1)
        size, family = font.get_size_in_points(), tuple(font.get_family())
        return cls(size, family, ink, paper, parse_math)

    @property
    def scale(self) -> float:
        """How much larger than usual the text is, and so all else."""
        return self.size / 10

    @property
    def small(self) -> float:
        return 0.85 * self.size

    @property
    def faint(self) -> Color:
        red, green, blue = 0.62 * np.array(self.ink) + 0.38 * np.array(self.paper)
        return red, green, blue

    def text(self, text: str = "", **more: Any) -> dict[str, Any]:
        """Keywords for text that may hold a name, which is never read as TeX."""
        font = {"fontfamily": list(_fonts_for(text, self.family)), "color": self.ink}
        return {"parse_math": self.parse_math, "usetex": False} | font | more

    def box(self, shape: str = "round,pad=0.12", **more: Any) -> dict[str, Any]:
        """A patch of paper to put behind some text."""
        return {"boxstyle": shape, "fc": self.paper, "lw": 0} | more

    def measure(self, text: str, size: float) -> Floats:
        """The width and height of some text, in points."""
        font = FontProperties(family=list(_fonts_for(text, self.family)), size=size)

        def width(line: str) -> float:
            is_math = self.parse_math and is_math_text(line)
            if is_math or line.isascii():
                return text_to_path.get_text_width_height_descent(line, font, is_math)[
                    0
                ]
            # Other letters may be in several fonts, or in none.
            return size * sum(1.0 if ord(ch) > 0x2E7F else 0.62 for ch in line)

        lines = text.split("\n")
        return np.array([1.05 * max(map(width, lines)), 1.2 * size * len(lines)])

    def wrap(self, text: str, size: float, room: float) -> str:
        """`text` in lines that fit the `room`, broken at punctuation if it can be."""

        def fits(line: str) -> bool:
            return bool(self.measure(line.rstrip(), size)[0] <= room)

        unbroken = r"\\\$|\$[^$]*\$|" if self.parse_math else ""
        lines = []
        for line in text.split("\n"):
            pieces = re.findall(rf"(?:{unbroken}.)+?(?:[:;] |(?<=\d), |$)", line)
            if not all(map(fits, pieces)):
                pieces = re.findall(rf"(?:{unbroken}\S)+ *", line)
            lines.append("")
            for piece in pieces:
                if lines[-1] and not fits(lines[-1] + piece):
                    lines.append("")
                lines[-1] += piece
        return "\n".join(x.rstrip() for x in lines)

    def lines(self) -> Iterator[dict[str, Any]]:
        """A style for each line in turn, which differ also without colour."""
        size = {"markersize": 4 * self.scale, "linewidth": 1.4 * self.scale}
        for color, marker in zip(cycle((self.ink, *_LINE_COLORS)), cycle("os^DvP")):
            yield {"color": color, "marker": marker, **size}


def _fonts_for(text: str, family: tuple[str, ...]) -> tuple[str, ...]:
    """The `family`, and after it installed fonts for the characters that it lacks."""
    missing = {ord(ch) for ch in text if ord(ch) > 127}
    for name in family if missing else ():
        missing -= _characters(_face(name))
    if not missing:
        return family
    installed = {x.name for x in font_manager.fontManager.ttflist}
    for name in sorted(installed, key=_preference):
        if "Last Resort" in name:  # it has a placeholder for every character
            continue
        if found := missing & _characters(_face(name)):
            family, missing = (*family, name), missing - found
            if not missing:
                return family
    said = "no font that matplotlib knows has all the characters in these names"
    advice = (
        "install one, such as Noto Sans CJK, delete matplotlib's font cache (see "
        "matplotlib.get_cachedir()), and set rcParams['font.family'] {}"
    )
    warn(Message(said, advice, Term("or font_family=", "in matplotlibrc")))
    return family


def _face(family: str) -> str:
    """The file that ordinary text is drawn from. Bold faces may lack its letters."""
    return font_manager.findfont(FontProperties(family=[family]))


def _preference(name: str) -> tuple[bool, bool, bool, str]:
    wide = _WIDE_FONTS.search(name)
    return not wide, "Sans" not in name, "Mono" in name, name


@lru_cache(maxsize=64)
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(str(path)).get_charmap())
    except (OSError, RuntimeError):  # a font that was removed, or is of bitmaps only
        return frozenset()
