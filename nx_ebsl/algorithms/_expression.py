"""A canonical form as text, such as ``[1,2] ⊗ ([2,4] ⊕ ([2,3] ⊗ [3,4]))``."""

from functools import partial
from typing import NamedTuple

from .._common.types import Node
from ._series_parallel import SeriesParallel


class _Subexpression(NamedTuple):
    """A part of an expression."""

    text: str
    #: Its outermost operator, or None if it is a single opinion.
    operator: str | None = None


def expression_of(form: SeriesParallel, names: list[Node]) -> str:
    """Write a form as text. `names` has the name of each of its nodes."""
    whole = form.fold(
        edge=partial(_edge, names),
        series=partial(_join, "⊗"),
        parallel=partial(_join, "⊕"),
    )
    return whole.text


def _edge(names: list[Node], tail: int, head: int) -> _Subexpression:
    """Write the opinion on one edge."""
    return _Subexpression(f"[{names[tail]},{names[head]}]")


def _join(operator: str, terms: list[_Subexpression]) -> _Subexpression:
    """Join terms by an operator, with brackets around those of the other operator."""
    if not terms:
        return _Subexpression(
            "U"
        )  # there is no path, so the opinion is fully uncertain
    if len(terms) == 1:
        return terms[0]
    texts = []
    for term in terms:
        if term.operator in (None, operator):
            texts.append(term.text)
        else:
            texts.append(f"({term.text})")
    return _Subexpression(f" {operator} ".join(texts), operator)
