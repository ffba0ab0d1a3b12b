"""A verdict, witness by witness."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from types import MappingProxyType
from typing import Any, overload

from .._common.types import Node
from ..algebra.opinion import Opinion
from ._tables import PrintsAsTable, amount, import_pandas, share, verdict

__all__ = ["Contribution", "Explanation"]

_ROWS_SHOWN = 10


@dataclass(frozen=True)
class Contribution:
    """One witness's part in a verdict.

    Attributes
    ----------
    witness : node
        `COMMUNITY` stands for the evidence that a seed has from the start.
    reported_p, reported_n : float
        The witness's direct evidence about the target.
    weight : float
        The share of it that the observer accepts; 1 for the observer's own.
    p, n : float
        The accepted evidence.
    path : list of nodes
        The chain of referrals from observer to witness whose beliefs have the
        greatest product. It is ``[observer]`` for the observer, and empty if no
        chain of positive evidence reaches the witness. A chain through a seed starts
        at `COMMUNITY`.
    """

    witness: Node
    reported_p: float
    reported_n: float
    weight: float
    p: float
    n: float
    path: list[Node]


class Explanation(PrintsAsTable, Sequence[Contribution]):
    """The contributions to a verdict, largest first. It prints as a short table.

    Attributes
    ----------
    source, target : node
    opinion : Opinion
        The verdict: the sum of the contributions.
    unheard : list of nodes
        Those who report on the target, but to whom the observer gives no weight.
    why_unheard : dict
        From each of those to the reason, in words.
    without_target : Opinion or None
        The verdict if the target had vouched for nobody, and so for none of their
        own witnesses. None if that network does not converge.
    """

    # What an explanation that was pickled without them has.
    why_unheard: Mapping[Node, str] = MappingProxyType({})
    without_target: Opinion | None = None
    _unheard: Sequence[Contribution] = ()
    _remark = ""

    def __init__(
        self,
        source: Node,
        target: Node,
        opinion: Opinion,
        contributions: list[Contribution],
        unheard: list[Node],
    ) -> None:
        self.source = source
        self.target = target
        self.opinion = opinion
        self.unheard = unheard
        self._contributions = contributions

    @overload
    def __getitem__(self, i: int) -> Contribution: ...
    @overload
    def __getitem__(self, i: slice) -> list[Contribution]: ...
    def __getitem__(self, i: int | slice) -> Contribution | list[Contribution]:
        return self._contributions[i]

    def __len__(self) -> int:
        return len(self._contributions)

    def to_pandas(self) -> Any:
        """A row for each contribution, with its attributes as the columns."""
        columns = [field.name for field in fields(Contribution)]
        return import_pandas().DataFrame(list(map(vars, self)), columns=columns)

    def _table(
        self, shown: int = _ROWS_SHOWN
    ) -> tuple[str, Sequence[str], Sequence[Sequence[str]]]:
        rows = [
            _row(str(x.witness), [x], share(x.weight), _chain(x.path))
            for x in self[:shown]
        ]
        if rest := self[shown:]:
            rows.append(_row(f"{len(rest)} more", rest))
        rows.append(_row("total", self))
        for x in self._unheard[:shown]:
            why = f"not heard: {self.why_unheard[x.witness]}"
            rows.append(_row(str(x.witness), [x], share(0), why))
        if rest := list(self._unheard[shown:]):
            rows.append(_row(f"{len(rest)} more", rest, path="not heard"))
        caption = f"Trust of {self.source} in {self.target}: {verdict(self.opinion)}"
        header = ("witness", "reported p", "reported n", "weight", "p", "n", "path")
        return caption, header, rows

    def _footnotes(self) -> list[str]:
        notes = [self._remark] if self._remark else []
        rest = self.without_target
        whole = self.opinion.p + self.opinion.n
        if (
            rest is not None
            and abs(rest.p - self.opinion.p) + abs(rest.n - self.opinion.n)
            > whole / 1000
        ):
            notes.append(
                f"Without {self.target}'s own word: {verdict(rest)} "
                f"(p {amount(rest.p)}, n {amount(rest.n)})"
            )
        if self.unheard and not self._unheard:
            notes.append(f"Not heard: {', '.join(map(str, self.unheard))}")
        return notes


def _row(
    name: str, parts: Sequence[Contribution], weight: str = "", path: str = ""
) -> list[str]:
    totals = [
        amount(sum(getattr(x, column) for x in parts))
        for column in ("reported_p", "reported_n", "p", "n")
    ]
    return [name, *totals[:2], weight, *totals[2:], path]


def _chain(path: list[Node]) -> str:
    shown = path if len(path) <= 8 else [*path[:3], "…", *path[-3:]]
    return " → ".join(map(str, shown))
