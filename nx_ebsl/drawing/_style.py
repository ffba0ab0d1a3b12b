"""Sizes, fonts and ink, taken from matplotlib's settings and from the axes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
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
POINTS_PER_INCH = 72
#: The size of text, in points, for which all other lengths are chosen.
USUAL_SIZE = 10
OBSERVER: Color = (1.0, 0.85, 0.3)
# These differ from the colours of opinions, which would suggest a verdict.
HIGHLIGHT: Color = (0.6, 0.92, 0.7)
_LINE_COLORS = ("#009e73", "#cc79a7", "#b8960c", "#56b4e9")
#: Installed fonts with these in their names are tried first for missing characters.
_WIDE_FONTS = re.compile("CJK|Gothic|Hei|PingFang|Hiragino|Meiryo|Unicode|Noto Sans")
#: From here on, Unicode has the East Asian scripts, whose characters are square.
_FIRST_SQUARE_CHARACTER = 0x2E80
#: Where a line may be broken, the best first: after a sentence, or after a clause. A
#: comma counts after a number or a word, so that "b, d, u" stays on one line.
_BREAKS = (r"[.;] ", r"[.:;] |(?<=\d), |(?<=[a-z]{3}), ")
#: Ink and paper that differ less in lightness cannot be told apart.
_LEAST_CONTRAST = 0.3


class Layer:
    """The ``zorder`` of each part of a network, from the bottom up."""

    BANDS = 0.9
    EDGES = 1
    HIGHLIGHT = 1.4
    HEADS = 2
    EDGE_LABELS = 2.5
    RINGS = 2.9
    NODES = 3
    OBSERVER = 3.1
    HIGHLIGHT_OVER_CROWD = 3.3
    LINES_OVER_CROWD = 3.4
    SIGNS = 4
    NAMES = 5


@dataclass(frozen=True)
class Style:
    """The font and the colours of one picture, and the room that its text takes."""

    #: The size of ordinary text, in points.
    size: float
    family: tuple[str, ...]
    ink: Color
    paper: Color
    parse_math: bool
    #: The width of each text at each size. Fitting measures the same text many times.
    cached_widths: dict[tuple[str, float], float] = field(
        default_factory=dict, compare=False, repr=False
    )

    @classmethod
    def of(cls, ax: Axes, font: FontProperties, parse_math: bool) -> Style:
        """The style for these axes, with ink that shows on their background."""
        paper = _paper_of(ax)
        ink = to_rgb(mpl.rcParams["text.color"])
        if abs(lightness(ink) - lightness(paper)) < _LEAST_CONTRAST:
            ink = (0, 0, 0) if lightness(paper) > 0.5 else (1, 1, 1)
        family = tuple(font.get_family())
        return cls(font.get_size_in_points(), family, ink, paper, parse_math)

    @property
    def has_light_paper(self) -> bool:
        """Whether the background is nearer to white than to black."""
        return bool(lightness(self.paper) > 0.5)

    @property
    def scale(self) -> float:
        """How much larger than usual the text is, and so all else."""
        return self.size / USUAL_SIZE

    @property
    def small(self) -> float:
        """The size of lesser text, in points."""
        return 0.85 * self.size

    @property
    def faint(self) -> Color:
        """A colour between the ink and the paper, for what matters less."""
        red, green, blue = 0.62 * np.array(self.ink) + 0.38 * np.array(self.paper)
        return red, green, blue

    def text(self, text: str = "", **more: Any) -> dict[str, Any]:
        """Keywords for text that may hold a name, which is never read as TeX."""
        usual = {
            "parse_math": self.parse_math,
            "usetex": False,
            "fontfamily": list(_fonts_for(text, self.family)),
            "color": self.ink,
        }
        return usual | more

    def box(self, shape: str = "round,pad=0.12", **more: Any) -> dict[str, Any]:
        """A patch of paper to put behind some text."""
        return {"boxstyle": shape, "fc": self.paper, "lw": 0} | more

    def measure(self, text: str, size: float) -> Floats:
        """The width and height of some text, in points."""
        lines = text.split("\n")
        if (text, size) not in self.cached_widths:
            font = FontProperties(family=list(_fonts_for(text, self.family)), size=size)
            widths = [self._line_width(line, font, size) for line in lines]
            self.cached_widths[text, size] = max(widths)
        widest = self.cached_widths[text, size]
        # A little is added to the width, as letters are moved to whole pixels.
        return np.array([1.05 * widest, 1.2 * size * len(lines)])

    def width(self, text: str, size: float) -> float:
        """The width of some text, in points."""
        return float(self.measure(text, size)[0])

    def _line_width(self, line: str, font: FontProperties, size: float) -> float:
        """The width of one line: measured if it can be, and else estimated."""
        is_math = self.parse_math and is_math_text(line)
        if is_math or line.isascii():
            width, _, _ = text_to_path.get_text_width_height_descent(
                line, font, is_math
            )
            return width
        # Other letters may be in several fonts, or in none.
        return size * sum(map(_estimated_width, line))

    def wrap(self, text: str, size: float, room: float) -> str:
        """`text` in lines that fit the `room`, broken at punctuation if it can be."""
        lines = []
        for paragraph in text.split("\n"):
            if self._fits(paragraph, size, room):
                lines.append(paragraph.rstrip())
                continue
            line = ""
            for piece in self._pieces(paragraph, size, room):
                if line and not self._fits(line + piece, size, room):
                    lines.append(line.rstrip())
                    line = ""
                line += piece
            lines.append(line.rstrip())
        return "\n".join(lines)

    def shorten(self, text: str, size: float, room: float) -> str:
        """`text`, with each line that is wider than the `room` ending in "…"."""
        lines = [self._shortened_line(line, size, room) for line in text.split("\n")]
        return "\n".join(lines)

    def _shortened_line(self, line: str, size: float, room: float) -> str:
        """One line, cut to fit. A formula would break if it were cut, so it stays."""
        if self._fits(line, size, room) or (self.parse_math and is_math_text(line)):
            return line
        length = int(len(line) * room / self.width(line, size))
        while length > 1 and not self._fits(f"{line[:length]}…", size, room):
            length -= 1
        return f"{line[: max(length, 1)].rstrip()}…"

    def _pieces(self, paragraph: str, size: float, room: float) -> list[str]:
        """The sentences of a paragraph, its clauses or its words: the first to fit."""
        # An escaped dollar sign, or a whole formula, counts as one character.
        formula = r"\\\$|\$[^$]*\$|" if self.parse_math else ""
        for ending in _BREAKS:
            pieces = re.findall(rf"(?:{formula}.)+?(?:{ending}|$)", paragraph)
            if all(self._fits(piece, size, room) for piece in pieces):
                return pieces
        return re.findall(rf"(?:{formula}\S)+ *", paragraph)

    def _fits(self, line: str, size: float, room: float) -> bool:
        """Whether a line is no wider than the `room`."""
        return self.width(line.rstrip(), size) <= room

    def lines(self) -> Iterator[dict[str, Any]]:
        """A style for each line in turn, which differ also without colour."""
        colors = cycle((self.ink, *_LINE_COLORS))
        for color, marker in zip(colors, cycle("os^DvP")):
            yield {
                "color": color,
                "marker": marker,
                "markersize": 4 * self.scale,
                "linewidth": 1.4 * self.scale,
            }


def _paper_of(ax: Axes) -> Color:
    """The colour behind a picture."""
    # Some pictures turn their axes off, and then the figure's colour shows.
    for color in (ax.figure.get_facecolor(), mpl.rcParams["axes.facecolor"]):
        red, green, blue, opacity = to_rgba(color)
        if opacity > 0:
            return red, green, blue
    return to_rgb("white")


def _estimated_width(character: str) -> float:
    """The usual width of such a character, in sizes of type."""
    return 1.0 if ord(character) >= _FIRST_SQUARE_CHARACTER else 0.62


def _fonts_for(text: str, family: tuple[str, ...]) -> tuple[str, ...]:
    """The `family`, and after it installed fonts for the characters that it lacks."""
    if text.isascii():
        return family
    missing = {ord(character) for character in text if not character.isascii()}
    for name in family:
        missing -= _characters(_face(name))
    if not missing:
        return family

    installed = {font.name for font in font_manager.fontManager.ttflist}
    for name in sorted(installed, key=_preference):
        if "Last Resort" in name:  # it has a placeholder for every character
            continue
        found = missing & _characters(_face(name))
        if found:
            family = (*family, name)
            missing -= found
        if not missing:
            return family
    _warn_of_missing_characters()
    return family


def _warn_of_missing_characters() -> None:
    """Say that some names cannot be drawn, and how to get a font for them."""
    said = "no font that matplotlib knows has all the characters in these names"
    advice = (
        "install one, such as Noto Sans CJK, delete matplotlib's font cache (see "
        "matplotlib.get_cachedir()), and set rcParams['font.family'] {}"
    )
    warn(Message(said, advice, Term("or font_family=", "in matplotlibrc")))


def _face(family: str) -> str:
    """The file that ordinary text is drawn from. Bold faces may lack its letters."""
    return font_manager.findfont(FontProperties(family=[family]))


def _preference(name: str) -> tuple[bool, bool, bool, str]:
    """A key that sorts first the fonts that have many characters and look plain."""
    is_wide = _WIDE_FONTS.search(name) is not None
    return not is_wide, "Sans" not in name, "Mono" in name, name


@lru_cache(maxsize=64)
def _characters(path: str) -> frozenset[int]:
    """The code points that the font in this file has."""
    try:
        return frozenset(FT2Font(str(path)).get_charmap())
    except (OSError, RuntimeError):  # a font that was removed, or is of bitmaps only
        return frozenset()
