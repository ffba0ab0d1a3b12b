"""A calculation with its numbers, as one would write it by hand."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple, overload

from .._common import check
from ..algebra.opinion import Opinion
from ._tables import PrintsAsTable, escaped, import_pandas, printable

__all__ = ["WorkedSteps"]

#: Longer lines of text are broken.
_WIDTH = 88
#: Notebooks align a table's cells to the right, and in the middle.
_CELL_STYLE = "text-align:left;vertical-align:top"


class WorkedStep(NamedTuple):
    """One line of a calculation."""

    #: The heading under which it stands, such as "Witness ann".
    part: str
    #: What it finds, such as "weight".
    figure: str
    #: How it finds that, with the numbers put in.
    calculation: str
    #: A number, evidence `(p, n)`, or an opinion `(b, d, u)`. It is not rounded.
    value: float | tuple[float, ...]


def written(value: float | Iterable[float]) -> str:
    """Write a number, or several in brackets, with five significant digits."""
    if isinstance(value, Iterable):
        return f"({', '.join(map(written, value))})"
    if 1e4 <= value < 1e9:
        return f"{value:.0f}"
    return f"{value:.5g}"


def from_evidence(p: float, n: float, c: float) -> str:
    """Write the calculation that turns evidence into an opinion."""
    return f"{written((p, n, c))} / {written(p + n + c)}"


def rule_of_evidence(c: float) -> str:
    """Say in general how evidence turns into an opinion."""
    return (
        "Evidence (p, n) gives the opinion (b, d, u) = (p, n, c) / (p + n + c), with "
        f"c = {written(c)}."
    )


def notes_on_ratings(choices: list[str]) -> list[str]:
    """Say which settings have made the evidence on the edges, if any have."""
    if not choices:
        return []
    return [f"The ratings that count: {'; '.join(choices)}."]


class WorkedSteps(PrintsAsTable, Sequence[WorkedStep]):
    """The lines of a calculation. It prints as text, and as a table in a notebook.

    Each line has the ``part`` that it belongs to, the name of the ``figure`` that it
    finds, the ``calculation`` as text, and the ``value``. That is a number, evidence
    ``(p, n)`` or an opinion ``(b, d, u)``. Only the text is rounded.

    Attributes
    ----------
    opinion : Opinion
        The verdict, which is also the last line.

    See Also
    --------
    worked_steps : The calculation of one verdict, with its numbers.

    Examples
    --------
    >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 4)])
    >>> steps = ebsl.worked_steps(G, "me", "bo")
    >>> steps[-3].calculation, steps[-3].value
    ('0.75 × (8, 4)', (6.0, 3.0))
    """

    def __init__(
        self,
        caption: str,
        rules: Sequence[str],
        steps: Sequence[WorkedStep],
        opinion: Opinion,
        notes: Sequence[str],
    ) -> None:
        self._caption = caption
        #: The sentences before the calculation, which give its formulas.
        self._rules = list(rules)
        self._steps = list(steps)
        self.opinion = opinion
        #: The sentences after it.
        self._notes = list(notes)

    @overload
    def __getitem__(self, where: int) -> WorkedStep: ...
    @overload
    def __getitem__(self, where: slice) -> list[WorkedStep]: ...
    def __getitem__(self, where: int | slice) -> WorkedStep | list[WorkedStep]:
        return self._steps[where]

    def __len__(self) -> int:
        return len(self._steps)

    def _records(self) -> list[dict[str, Any]]:
        return [step._asdict() for step in self._steps]

    def _summary(self) -> dict[str, Any]:
        return {
            "caption": self._caption,
            "rules": self._rules,
            "opinion": self.opinion,
            "notes": self._notes,
        }

    def to_pandas(self) -> Any:
        """A DataFrame of ``part, figure, calculation, value``.

        Returns
        -------
        DataFrame
            A row for each line of the calculation.

        See Also
        --------
        worked_steps : The calculation of one verdict, with its numbers.

        Examples
        --------
        >>> G = ebsl.from_ratings([("me", "ann", 6, 0), ("ann", "bo", 8, 4)])
        >>> ebsl.worked_steps(G, "me", "bo").to_pandas().part.unique().tolist()
        ['Observer me', 'Witness ann', 'Verdict on bo']
        """
        return import_pandas().DataFrame(self._records())

    def to_string(self, k: int | None = None) -> str:
        """The text that `print` shows, or only its start.

        Parameters
        ----------
        k : int, optional
            The maximum number of lines of the calculation to show, for example in an
            exercise. All by default.

        Returns
        -------
        str
            A caption, the formulas, the calculation and any notes.

        See Also
        --------
        worked_steps : The calculation of one verdict, with its numbers.

        Examples
        --------
        >>> steps = ebsl.worked_steps(ebsl.bridge_network(), 1, "P")
        >>> "Verdict" in steps.to_string(6)
        False
        """
        steps = self._steps
        if k is not None:
            steps = steps[: check.count("k", k)]
        blocks = [_paragraph([self._caption, *self._rules])]
        for part, its_steps in groupby(steps, attrgetter("part")):
            blocks.append(_part_as_text(part, list(its_steps)))
        if len(steps) < len(self):
            blocks.append(f"{len(self) - len(steps)} more")
        elif self._notes:
            blocks.append(_paragraph(self._notes))
        return "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        """Return the formulas, a table with a block for each part, and the notes."""
        titles = ["part", "figure", "calculation", "value"]
        header = "".join(_cell("th", title) for title in titles)
        parts = [
            _part_as_html(part, list(steps))
            for part, steps in groupby(self._steps, attrgetter("part"))
        ]
        rules = "<br>".join(map(escaped, self._rules))
        notes = "".join(f"<p>{escaped(note)}</p>" for note in self._notes)
        return (
            f"<p><b>{escaped(self._caption)}</b><br>{rules}</p>"
            f"<table><thead><tr>{header}</tr></thead>{''.join(parts)}</table>{notes}"
        )


def _paragraph(sentences: list[str]) -> str:
    """Start each sentence on a line of its own."""
    lines = [textwrap.fill(printable(sentence), _WIDTH) for sentence in sentences]
    return "\n".join(lines)


def _part_as_text(part: str, steps: list[WorkedStep]) -> str:
    """Write a heading, and under it a line for each step."""
    figures = [printable(step.figure) for step in steps]
    figure_width = max(map(len, figures))
    lines = [printable(part)]
    for figure, step in zip(figures, steps, strict=True):
        line = f"  {figure.ljust(figure_width)}  "
        indent = " " * len(line)
        # A long sum is broken before a plus sign, or before the result.
        first, *others = re.split(r" (?=\+ )", printable(step.calculation))
        line += first
        for piece in [*others, f"= {written(step.value)}"]:
            if len(line) + len(piece) < _WIDTH:
                line += f" {piece}"
            else:
                lines.append(line)
                line = indent + piece
        lines.append(line)
    return "\n".join(lines)


def _part_as_html(part: str, steps: list[WorkedStep]) -> str:
    """Make a block of rows, with the heading beside them."""
    rows = []
    for step in steps:
        texts = [step.figure, step.calculation, written(step.value)]
        rows.append("".join(_cell("td", text) for text in texts))
    rows[0] = _cell("th", part, row_count=len(steps)) + rows[0]
    content = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<tbody style="border-top:1px solid #8888">{content}</tbody>'


def _cell(tag: str, text: str, row_count: int = 1) -> str:
    """Make one cell of the table, which may be as high as several rows."""
    attributes = f'style="{_CELL_STYLE}"'
    if row_count > 1:
        attributes += f' rowspan="{row_count}"'
    return f"<{tag} {attributes}>{escaped(printable(text))}</{tag}>"
