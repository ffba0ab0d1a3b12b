"""A verdict, witness by witness."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from types import MappingProxyType
from typing import Any, overload

from .._common.extras import import_pandas
from .._common.types import Node
from ..algebra.opinion import Opinion
from ._plain import plain
from ._tables import PrintsAsTable, Table, amount, share, some_names, verdict

__all__ = ["Contribution", "Explanation"]

_ROWS_SHOWN = 10
#: Why no report about a blocked node is heard.
FINAL = "the verdict on a blocked node is final"


@dataclass(frozen=True)
class Contribution:
    """One witness's part in a verdict.

    Attributes
    ----------
    witness : node
        `COMMUNITY` stands for the evidence that a seed has from the start, or that puts
        a blocked node last.
    reported_p, reported_n : float
        The witness's direct evidence about the target.
    weight : float
        The share of it that the observer accepts; 1 for the observer's own. The robust
        rule can accept less of its good part than of its bad part.
    p, n : float
        The accepted evidence.
    path : list of nodes
        The chain of referrals from observer to witness whose beliefs have the
        greatest product. It is ``[observer]`` for the observer, and empty if no
        chain of positive evidence reaches the witness. A chain through a seed starts
        at `COMMUNITY`.

    See Also
    --------
    ebsl_explain : Whose evidence makes up a verdict.

    Examples
    --------
    >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
    >>> why[0].path
    ['ada', 'cleo', 'fay']
    """

    witness: Node
    reported_p: float
    reported_n: float
    weight: float
    p: float
    n: float
    path: list[Node]

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain values.

        Returns
        -------
        dict
            `json.dumps` takes it.

        See Also
        --------
        Explanation.to_dict : The same for all witnesses.

        Examples
        --------
        >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
        >>> why[0].to_dict()["reported_n"]
        19.0
        """
        return plain(vars(self))


class Explanation(PrintsAsTable, Sequence[Contribution]):
    """The contributions to a verdict, largest first.

    It prints as a short table, in which those who count for next to nothing share
    one row.

    Attributes
    ----------
    source, target : node
    opinion : Opinion
        The verdict: the sum of the contributions.
    unheard : list of nodes
        Those who report on the target, but to whom the observer gives no weight.
    why_unheard : dict
        From each of those to the reason, in words.
    why_cut : dict
        From each witness whose report the robust rule cut to the reason, in words.
    rule : str
        The rule behind the verdict, in words.
    note : str
        What else to know about the verdict, or the empty string.

    See Also
    --------
    ebsl_explain : Whose evidence makes up a verdict.
    draw_explanation : An explanation as bars.

    Examples
    --------
    >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
    >>> why.unheard
    ['hal']
    """

    # Defaults for explanations that an older release pickled.
    why_unheard: Mapping[Node, str] = MappingProxyType({})
    why_cut: Mapping[Node, str] = MappingProxyType({})
    rule = ""
    note = ""
    _unheard: Sequence[Contribution] = ()
    _solve_without_target: Callable[[], Opinion | None] | None = None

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

    @classmethod
    def _of(
        cls,
        source: Node,
        target: Node,
        opinion: Opinion,
        found: list[tuple[Contribution, str]],
        rule: str,
    ) -> "Explanation":
        """From every report, each with the reason why it was cut or not heard."""
        found = sorted(found, key=lambda x: -x[0].p - x[0].n)
        unheard = [x for x, _ in found if not x.weight]
        heard, names = [x for x, _ in found if x.weight], [x.witness for x in unheard]
        result = cls(source, target, opinion, heard, names)
        result.rule = rule
        result.why_cut = {x.witness: why for x, why in found if x.weight and why}
        result.why_unheard = {x.witness: why for x, why in found if not x.weight}
        result._unheard = sorted(unheard, key=lambda x: -x.reported_p - x.reported_n)
        return result

    @cached_property
    def without_target(self) -> Opinion | None:
        """The verdict if the target vouched for nobody; None if that does not settle.

        That is another network, which is solved when you first ask or print.
        """
        return self._solve_without_target() if self._solve_without_target else None

    def __getstate__(self) -> dict[str, Any]:
        last = {"without_target": self.without_target, "_solve_without_target": None}
        return vars(self) | last

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, note=state.get("_remark", state.get("note", "")))

    def _summary(self) -> dict[str, Any]:
        names = "source", "target", "opinion", "rule", "note"
        return {name: getattr(self, name) for name in names}

    def _records(self) -> list[dict[str, Any]]:
        # The paper's rule cuts no report, and its records have no such column.
        noted = not self.rule.startswith("the paper's")
        return [
            vars(x) | ({"note": self._why([x])} if noted else {})
            for x in (*self, *self._unheard)
        ]

    @overload
    def __getitem__(self, i: int) -> Contribution: ...
    @overload
    def __getitem__(self, i: slice) -> list[Contribution]: ...
    def __getitem__(self, i: int | slice) -> Contribution | list[Contribution]:
        return self._contributions[i]

    def __len__(self) -> int:
        return len(self._contributions)

    def to_pandas(self) -> Any:
        """A row for each contribution, with its attributes as the columns.

        Returns
        -------
        DataFrame
            The largest contribution first.

        See Also
        --------
        ebsl_explain : Whose evidence makes up a verdict.
        draw_explanation : An explanation as bars.

        Examples
        --------
        >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
        >>> why.to_pandas().witness.tolist()
        ['fay', 'gus']
        """
        columns = [field.name for field in fields(Contribution)]
        return import_pandas().DataFrame(list(map(vars, self)), columns=columns)

    def _split(self) -> tuple[list[Contribution], list[Contribution]]:
        """Those who count, and those who count for next to nothing, by their claims."""
        whole = self.opinion.p + self.opinion.n
        groups: tuple[list[Contribution], list[Contribution]] = [], []
        for x in self:
            groups[bool(is_negligible(x.weight, x.p + x.n, whole))].append(x)
        groups[1].sort(key=lambda x: -x.reported_p - x.reported_n)
        return groups

    def _why(self, parts: Sequence[Contribution]) -> str:
        """The commonest reason why these were cut or not heard."""
        reasons = Counter(
            (self.why_cut if x.weight else self.why_unheard).get(x.witness, "")
            for x in parts
        )
        ((reason, count),) = reasons.most_common(1)
        some = reason and count < len(parts)
        return f"for {count} of them, {reason}" if some else reason

    def _remark_on(self, parts: Sequence[Contribution], note: str = "") -> str:
        why = self._why(parts)
        if not parts[0].weight:
            return f"not heard: {why}"
        return "; ".join(filter(None, [note, why and f"cut: {why}"]))

    def _rows(self, parts: Sequence[Contribution], shown: int) -> Iterator[list[str]]:
        """A row for each of the first ones, and one row for all the others."""
        for x in parts[:shown]:
            remark = self._remark_on([x], _chain(x.path))
            yield _row(str(x.witness), [x], share(x.weight), remark)
        if rest := parts[shown:]:
            yield _row(f"{len(rest)} more", rest, path=self._remark_on(rest))

    def _table(self, shown: int = _ROWS_SHOWN) -> Table:
        counting, faint = self._split()
        rows = list(self._rows(counting, shown))
        if faint:
            note = f"next to nothing: {some_names(x.witness for x in faint)}"
            rows.append(
                _row(f"{len(faint)} faint", faint, "", self._remark_on(faint, note))
            )
        rows += _row("total", self), *self._rows(self._unheard, shown)
        caption = f"Trust of {self.source} in {self.target}: {verdict(self.opinion)}"
        caption += f", by {self.rule}" if self.rule else ""
        header = ("witness", "reported p", "reported n", "weight", "p", "n", "path")
        return caption, header, rows

    def _footnotes(self) -> list[str]:
        notes = [f"Note: {self.note}"] if self.note else []
        rest, x = self.without_target, self.opinion
        if rest and abs(rest.p - x.p) + abs(rest.n - x.n) > (x.p + x.n) / 1000:
            notes.append(
                f"Without {self.target}'s own word: {verdict(rest)} "
                f"(p {amount(rest.p)}, n {amount(rest.n)})"
            )
        if self.unheard and not self._unheard:
            notes.append(f"Not heard: {', '.join(map(str, self.unheard))}")
        return notes


def is_negligible(weight: Any, accepted: Any, whole: Any) -> Any:
    """Whether a report counts for next to nothing in the `whole` of a verdict."""
    return (weight < 0.01) & ((accepted < 0.01 * whole) | (accepted < 0.001))


def _row(
    name: str, parts: Sequence[Contribution], weight: str = "", path: str = ""
) -> list[str]:
    columns = "reported_p", "reported_n", "p", "n"
    totals = [amount(sum(getattr(x, column) for x in parts)) for column in columns]
    return [name, *totals[:2], weight, *totals[2:], path]


def _chain(path: list[Node]) -> str:
    shown = path if len(path) <= 8 else [*path[:3], "…", *path[-3:]]
    return " → ".join(map(str, shown))
