"""The rows and the words of the picture of an explanation. Nothing is drawn here."""

from collections.abc import Sequence
from typing import NamedTuple

from .._common.types import Node
from ..evidence.community import COMMUNITY
from ..results._tables import printable, some_names, verdict
from ..results.explanation import Contribution, Explanation, _chain
from ._options import PictureOptions


class Row(NamedTuple):
    """One witness, or a group of them."""

    #: Ways to name the row, the fullest first.
    names: list[str]
    #: Its weight, or that it was not heard.
    status: str
    #: Why it was cut or not heard, or the empty string.
    reason: str
    reports: Sequence[Contribution]

    @property
    def note(self) -> str:
        """The status with its reason."""
        if not self.reason:
            return self.status
        return printable(f"{self.status}: {self.reason}")

    def total(self, amount: str) -> float:
        """The sum of one of the reports' amounts, such as "reported_p"."""
        return sum(getattr(report, amount) for report in self.reports)


class Chart:
    """What the picture says of an explanation. Each report is in exactly one row."""

    def __init__(
        self, explanation: Explanation, picture: PictureOptions, view: str
    ) -> None:
        self._picture = picture
        # The picture must group and word things as the explanation's own table does.
        # The helpers for that are no part of the public result.
        counting, self._faint = explanation._split()  # noqa: SLF001 - as in its table
        self._unheard = explanation._unheard  # noqa: SLF001 - as in its table
        self._reason_for = explanation._why  # noqa: SLF001 - as in its table
        footnotes = explanation._footnotes()  # noqa: SLF001 - as in its table
        self.is_blocked = explanation._is_blocked  # noqa: SLF001 - as in its table

        if self.is_blocked:
            # What puts a blocked node last is no evidence that anybody gave.
            counting = [part for part in counting if part.witness is not COMMUNITY]
        self._counting = counting
        self.opinion = explanation.opinion
        self.footer = "\n".join([self._caption(), *map(printable, footnotes)])

        source = picture.observer_name(explanation.source)
        question = f"Trust of {source} in {picture.name(explanation.target)}"
        if self.is_blocked:
            self.title = f"{question}: blocked\n{view}"
        else:
            self.title = f"{question}\n{verdict(self.opinion)}\n{view}"

    def rows(self, k: int) -> list[Row]:
        """A row for each of the `k` largest contributions, and rows for the rest."""
        rows = [self._heard_row(part) for part in self._counting[:k]]
        # Those who were not heard get the rows that are left, and at least a third.
        unheard_count = max(k - len(rows), k // 3)
        if len(self._unheard) == unheard_count + 1:  # one needs no row for "1 more"
            unheard_count += 1

        others = self._counting[k:]
        if len(others) == 1:
            rows.append(self._heard_row(others[0])._replace(names=["1 other"]))
        elif others:
            names = [f"the {len(others):,} others", "the others"]
            rows.append(Row(names, "together", "", others))
        if self._faint:
            rows.append(self._faint_row())

        for part in self._unheard[:unheard_count]:
            name = self._picture.name(part.witness)
            rows.append(Row([name], "not heard", self._reason_for([part]), [part]))
        rest = self._unheard[unheard_count:]
        if rest:
            name = f"{len(rest):,} more"
            rows.append(Row([name], "not heard", self._reason_for(rest), rest))
        return rows

    def _caption(self) -> str:
        """The words under the axis, with the sum of the accepted bars on each side."""
        if not (self._counting or self._faint or self._unheard):
            return "nobody reports on the target"
        if self.is_blocked:
            return "← negative evidence · positive evidence →"
        opinion = self.opinion
        return f"accepted: ← {opinion.n:.4g} negative · {opinion.p:.4g} positive →"

    def _heard_row(self, part: Contribution) -> Row:
        """The row of one witness who counts."""
        status = f"weight {part.weight:.3g}"
        return Row(self._names_of(part), status, self._reason_for([part]), [part])

    def _faint_row(self) -> Row:
        """The row of all who count for next to nothing."""
        count = f"{len(self._faint):,} faint"
        listed = some_names(self._picture.name(part.witness) for part in self._faint)
        reason = self._reason_for(self._faint)
        names = [f"{count}: {listed}", count]
        return Row(names, "next to nothing", reason, self._faint)

    def _names_of(self, part: Contribution) -> list[str]:
        """The chain of referrals that leads to a witness, and shorter forms of it."""
        if part.witness is COMMUNITY:
            return ["as a seed" if part.p else "from the start"]
        name = self._picture.name(part.witness)
        path: list[Node] = [self._name_in_chain(node) for node in part.path]
        if not path:
            return [f"{name} (no chain)", name]
        if len(path) == 1:
            return [f"{name} (own evidence)", f"{name} (own)", name]
        return [_chain(path), f"… → {name}", name]

    def _name_in_chain(self, node: Node) -> str:
        """A node's name. The community's is one word here, to keep a chain short."""
        labels = self._picture.labels
        if node is COMMUNITY and (labels is None or node not in labels):
            return "community"
        return self._picture.name(node)
