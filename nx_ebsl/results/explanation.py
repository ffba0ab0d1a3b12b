"""A verdict, witness by witness."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, overload

from .._common.extras import import_pandas
from .._common.types import Node
from ..algebra.opinion import Opinion
from ..evidence.community import COMMUNITY
from ._by_node import BLOCKED
from ._plain import plain
from ._tables import Figure, PrintsAsTable, Table, amount, share, some_names, verdict

__all__ = ["Contribution", "Explanation"]

_ROWS_SHOWN = 10
#: A table shows a path in full up to this many nodes.
_LONGEST_PATH = 8
#: Why no report about a blocked node is heard.
FINAL = "the verdict on a blocked node is final"


@dataclass(frozen=True)
class Contribution:
    """What one rater (a witness) contributes to the opinion of a target.

    Attributes
    ----------
    witness : node
        `COMMUNITY` stands for the evidence that a seed has from the start, or that puts
        a blocked node last.
    reported_p, reported_n : float
        The witness's direct evidence about the target.
    weight : float
        The share of it that the observer accepts; 1 for the observer's own. The robust
        rule can accept a smaller share of the positive evidence than of the negative.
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

    def __post_init__(self) -> None:
        # A long path may come as a function, which is called when the path is read.
        if callable(self.path):
            vars(self)["_build_path"] = vars(self).pop("path")

    if not TYPE_CHECKING:  # which would then let any attribute pass

        def __getattr__(self, name: str) -> Any:
            if name == "path" and "_build_path" in vars(self):
                return self._build_path()
            raise AttributeError(f"a Contribution has no attribute {name!r}")

    def __getstate__(self) -> dict[str, Any]:
        return _attributes_of(self)

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain values.

        Returns
        -------
        dict
            It can be passed to `json.dumps`.

        See Also
        --------
        Explanation.to_dict : The same for all witnesses.

        Examples
        --------
        >>> why = ebsl.ebsl_explain(ebsl.market_network(), "ada", "Quick Fix")
        >>> why[0].to_dict()["reported_n"]
        19.0
        """
        return plain(_attributes_of(self))


def _attributes_of(report: Contribution) -> dict[str, Any]:
    """The attributes of a contribution by name, with its path built."""
    return {field.name: getattr(report, field.name) for field in fields(report)}


class Explanation(PrintsAsTable, Sequence[Contribution]):
    """The contributions to a verdict, largest first.

    It prints as a short table, in which very small contributions share one row.

    Attributes
    ----------
    source, target : node
    opinion : Opinion
        The verdict: the sum of the contributions.
    unheard : list of nodes
        Those who report on the target, but to whom the observer gives no weight.
    why_unheard : dict
        For each node in `unheard`: the reason, in words.
    why_cut : dict
        For each witness whose evidence the robust rule reduced: the reason, in words.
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

    why_unheard: Mapping[Node, str] = MappingProxyType({})
    why_cut: Mapping[Node, str] = MappingProxyType({})
    rule = ""
    note = ""

    def __init__(
        self,
        source: Node,
        target: Node,
        opinion: Opinion,
        contributions: list[Contribution],
        unheard: list[Node],
        *,
        unheard_reports: Sequence[Contribution] = (),
        why_unheard: Mapping[Node, str] | None = None,
        why_cut: Mapping[Node, str] | None = None,
        rule: str = "",
        note: str = "",
        lists_reasons: bool = True,
        is_blocked: bool = False,
        solve_without_target: Callable[[], Opinion | None] | None = None,
    ) -> None:
        self.source = source
        self.target = target
        self.opinion = opinion
        self.unheard = unheard
        self.why_unheard = {} if why_unheard is None else why_unheard
        self.why_cut = {} if why_cut is None else why_cut
        self.rule = rule
        self.note = note
        self._contributions = contributions
        self._unheard = unheard_reports
        #: Whether the records have a column of reasons. The paper's rule needs none.
        self._lists_reasons = lists_reasons
        self._is_blocked = is_blocked
        self._solve_without_target = solve_without_target

    @cached_property
    def without_target(self) -> Opinion | None:
        """The verdict if the target had given no referral ratings.

        That changed network is solved when you first read this attribute or print the
        explanation. The value is None if the equations do not converge.
        """
        if self._solve_without_target is None:
            return None
        return self._solve_without_target()

    def __getstate__(self) -> dict[str, Any]:
        # The answer is stored in place of the network that would give it.
        solved = {"without_target": self.without_target, "_solve_without_target": None}
        return vars(self) | solved

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_defaults_for_old_pickle(state) | state)

    def _summary(self) -> dict[str, Any]:
        names = "source", "target", "opinion", "rule", "note"
        return {name: getattr(self, name) for name in names}

    def _records(self) -> list[dict[str, Any]]:
        records = []
        for report in (*self, *self._unheard):
            record = _attributes_of(report)
            if self._lists_reasons:
                record["note"] = self._why([report])
            records.append(record)
        return records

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
        records = [_attributes_of(report) for report in self]
        return import_pandas().DataFrame(records, columns=columns)

    def _split(self) -> tuple[list[Contribution], list[Contribution]]:
        """Those who count, and those who count for next to nothing, by their claims."""
        whole = self.opinion.p + self.opinion.n
        counting = []
        faint = []
        for report in self:
            if is_negligible(report.weight, _accepted(report), whole):
                faint.append(report)
            else:
                counting.append(report)
        faint.sort(key=_reported, reverse=True)
        return counting, faint

    def _why(self, reports: Sequence[Contribution]) -> str:
        """The commonest reason why these were cut or not heard."""
        reasons: Counter[str] = Counter()
        for report in reports:
            by_witness = self.why_cut if report.weight else self.why_unheard
            reasons[by_witness.get(report.witness, "")] += 1
        reason, count = reasons.most_common(1)[0]
        if reason and count < len(reports):
            return f"for {count} of them, {reason}"
        return reason

    def _remark_on(self, reports: Sequence[Contribution], lead: str = "") -> str:
        """The last cell of a row: the `lead`, and why its reports were cut."""
        why = self._why(reports)
        if not reports[0].weight:
            return f"not heard: {why}"
        if not why:
            return lead
        if not lead:
            return f"cut: {why}"
        return f"{lead}; cut: {why}"

    def _row(
        self,
        name: str,
        reports: Sequence[Contribution],
        weight: str = "",
        remark: str = "",
    ) -> list[str]:
        """One row of the table, with the sums of some reports."""
        # What puts a blocked node last is no evidence that anybody gave.
        given = [
            x for x in reports if not (self._is_blocked and x.witness is COMMUNITY)
        ]
        reported_p = amount(sum(report.reported_p for report in given))
        reported_n = amount(sum(report.reported_n for report in given))
        p = amount(sum(report.p for report in given))
        n = amount(sum(report.n for report in given))
        if len(given) < len(reports):
            n = Figure("blocked")
        return [name, reported_p, reported_n, weight, p, n, remark]

    def _rows(self, reports: Sequence[Contribution], shown: int) -> list[list[str]]:
        """A row for each of the first ones, and one row for all the others."""
        rows = []
        for report in reports[:shown]:
            remark = self._remark_on([report], _chain(report.path))
            weight = share(report.weight)
            rows.append(self._row(str(report.witness), [report], weight, remark))
        rest = reports[shown:]
        if rest:
            remark = self._remark_on(rest)
            rows.append(self._row(f"{len(rest)} more", rest, remark=remark))
        return rows

    def _table(self, shown: int = _ROWS_SHOWN) -> Table:
        counting, faint = self._split()
        rows = self._rows(counting, shown)
        if faint:
            names = some_names(report.witness for report in faint)
            remark = self._remark_on(faint, f"next to nothing: {names}")
            rows.append(self._row(f"{len(faint)} faint", faint, remark=remark))
        rows += self._rows(self._unheard, shown)
        rows.append(self._row("total", [*self, *self._unheard]))

        caption = f"Trust of {self.source} in {self.target}: {verdict(self.opinion)}"
        if self.rule:
            caption += f", by {self.rule}"
        header = ("witness", "reported p", "reported n", "weight", "p", "n", "path")
        return caption, header, rows

    def _footnotes(self) -> list[str]:
        notes = []
        if self.note:
            notes.append(f"Note: {self.note}")
        rest = self.without_target
        if rest is not None and _differs_visibly(rest, self.opinion):
            notes.append(
                f"Without {self.target}'s own word: {verdict(rest)} "
                f"(p {amount(rest.p)}, n {amount(rest.n)})"
            )
        if self.unheard and not self._unheard:  # early releases stored only the names
            notes.append(f"Not heard: {', '.join(map(str, self.unheard))}")
        return notes


def explanation_of(
    source: Node,
    target: Node,
    opinion: Opinion,
    reports: list[tuple[Contribution, str]],
    **details: Any,
) -> Explanation:
    """An explanation from every report, each with why it was cut or not heard."""
    heard = []
    unheard = []
    why_cut = {}
    why_unheard = {}
    for report, reason in sorted(reports, key=lambda pair: -_accepted(pair[0])):
        if report.weight:
            heard.append(report)
            if reason:
                why_cut[report.witness] = reason
        else:
            unheard.append(report)
            why_unheard[report.witness] = reason
    return Explanation(
        source,
        target,
        opinion,
        heard,
        [report.witness for report in unheard],
        unheard_reports=sorted(unheard, key=_reported, reverse=True),
        why_unheard=why_unheard,
        why_cut=why_cut,
        **details,
    )


def _defaults_for_old_pickle(state: dict[str, Any]) -> dict[str, Any]:
    """What earlier releases did not store, or stored only in words."""
    note = state.get("_remark", state.get("note", ""))
    has_final_reason = FINAL in state.get("why_unheard", {}).values()
    return {
        "note": note,
        "_unheard": (),
        "_solve_without_target": None,
        "_lists_reasons": not state.get("rule", "").startswith("the paper's"),
        "_is_blocked": has_final_reason or note.endswith(f" is {BLOCKED}"),
    }


def is_negligible(weight: Any, accepted: Any, whole: Any) -> Any:
    """Whether a report counts for next to nothing in the `whole` of a verdict."""
    is_small = (accepted < 0.01 * whole) | (accepted < 0.001)
    return (weight < 0.01) & is_small


def _accepted(report: Contribution) -> float:
    """All the evidence that is accepted of a report."""
    return report.p + report.n


def _reported(report: Contribution) -> float:
    """All the evidence in a report."""
    return report.reported_p + report.reported_n


def _differs_visibly(other: Opinion, opinion: Opinion) -> bool:
    """Whether the evidence differs by over a thousandth of that of `opinion`."""
    difference = abs(other.p - opinion.p) + abs(other.n - opinion.n)
    return difference > (opinion.p + opinion.n) / 1000


def _chain(path: list[Node]) -> str:
    """A path with arrows. Of a long one, only the ends are shown."""
    if len(path) > _LONGEST_PATH:
        path = [*path[:3], "…", *path[-3:]]
    return " → ".join(map(str, path))
