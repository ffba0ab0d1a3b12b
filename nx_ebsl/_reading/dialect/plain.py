"""The fast way to split a block: all its lines at once, as an array of bytes.

It is for plain blocks only, which have no quotes, comments, blank lines or uneven
rows. Any other block goes the careful way, through `splitting.py`.

We do not use `np.loadtxt` here, because it is too slow. With it in the place of this
module, the way from a file of a million ratings to a verdict takes 1.6 times as long
for integer names, and 1.45 times for text names. It still takes 1.2 times as long if
NumPy is told each column's width, or reads the names as integers, which would also
make one node of 7 and 007.
"""

import re

import numpy as np

from ..._common.types import Ints
from ...evidence import _cells as cells
from .splitting import UNIT_SEPARATOR

#: Unicode's spaces and the byte-order mark, which the careful way strips.
_ODD_SPACE = re.compile(
    rb"\xc2[\x85\xa0]|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f"
    rb"|\xe3\x80\x80|\xef\xbb\xbf"
)


def plain_columns(
    data: bytes, delimiter: str, width: int, comment_marks: str
) -> list[cells.Column] | None:
    """The columns of a block in which every line is `width` plain cells; else None.

    The cells are those that `split_lines` gives, but for spaces in front.
    """
    if _needs_care(data, delimiter, comment_marks):
        return None
    data, delimiter = _simplified(data, delimiter)
    text = np.frombuffer(data, np.uint8)

    ends = _cell_ends(text, delimiter, width)
    if ends is None:
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    lengths = ends - starts

    # A line that starts like this may be blank, or a comment.
    is_odd_start = np.zeros(256, dtype=bool)
    is_odd_start[list(f" \n{delimiter}{comment_marks}".encode())] = True
    first_bytes = text[starts[::width]]
    has_run_of_spaces = delimiter == " " and not lengths.all()
    has_long_cell = lengths.max() > cells.LONGEST
    if is_odd_start[first_bytes].any() or has_run_of_spaces or has_long_cell:
        return None

    padded = data + bytes(cells.LONGEST)
    return [
        cells.of_spans(padded, starts[i::width], lengths[i::width])
        for i in range(width)
    ]


def _needs_care(data: bytes, delimiter: str, comment_marks: str) -> bool:
    """Whether there are characters that only the careful way reads rightly."""
    if b'"' in data:
        return True
    if not (delimiter + comment_marks).isascii():
        return True
    if delimiter == "::" and UNIT_SEPARATOR.encode() in data:
        return True
    return not data.isascii() and _ODD_SPACE.search(data) is not None


def _simplified(data: bytes, delimiter: str) -> tuple[bytes, str]:
    """The block and its delimiter, with one byte at the end of every cell."""
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if not data.endswith(b"\n"):
        data += b"\n"
    if delimiter == " ":
        return data.replace(b"\t", b" "), delimiter
    if delimiter == "::":
        return data.replace(b"::", UNIT_SEPARATOR.encode()), UNIT_SEPARATOR
    return data, delimiter


def _cell_ends(text: np.ndarray, delimiter: str, width: int) -> Ints | None:
    """Where each cell ends, line by line.

    It is None if a line has another `width`, or a cell holds a control character.
    """
    is_newline = text == ord("\n")
    ends = np.flatnonzero(is_newline | (text == ord(delimiter)))
    line_count = np.count_nonzero(is_newline)
    if len(ends) != line_count * width:
        return None
    last_ends = ends[width - 1 :: width]
    if not is_newline[last_ends].all():
        return None

    # Control characters come before the space. The newline is one, and so is the tab.
    expected_controls = len(ends) if delimiter < " " else line_count
    if np.count_nonzero(text < ord(" ")) != expected_controls:
        return None
    return ends
