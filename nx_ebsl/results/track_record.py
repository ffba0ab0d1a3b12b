"""Opinions of raters and of things, from the raters' record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._common import check
from .._common.extras import import_pandas
from .._common.types import Floats, Node
from ..algebra.opinion import Opinion
from ..evidence._edges import FUNCTIONAL, KINDS, Edges
from ..evidence.community import COMMUNITY
from ._tables import Figure, PrintsAsTable, Table, share, some_names, verdict
from .explanation import FINAL, Contribution, Explanation
from .mappings import OpinionMap

__all__ = ["RaterRecord", "TrackRecord"]

_NO_SKILL = "their ratings do not tell good things from bad"


@dataclass(frozen=True, repr=False)
class RaterRecord(PrintsAsTable):
    """Why a rater is believed or not: their ratings beside the others' verdicts.

    Attributes
    ----------
    rater : node
    opinion : Opinion
    right_on_good, right_on_bad : float
        The shares of the better and of the worse things that they called so.
    ratings : list of (thing, vote, verdict)
        Their vote and the others' verdict, each from 0 to 1. Those on which the two
        differ most come first.

    See Also
    --------
    TrackRecord.explain : Where it comes from.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("a", "tea", 1), ("a", "mud", -1)], kind="functional")
    >>> len(ebsl.ebsl_track_record(log).explain("a").ratings)
    2
    """

    rater: Node
    opinion: Opinion
    right_on_good: float
    right_on_bad: float
    ratings: list[tuple[Node, float, float]]

    def _records(self) -> list[dict[str, Any]]:
        return [{"thing": x, "vote": y, "others": z} for x, y, z in self.ratings]

    def _summary(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if name != "ratings"}

    def to_pandas(self) -> Any:
        """A row for each rating.

        Returns
        -------
        DataFrame
            With the columns ``thing``, ``vote`` and ``others``.

        See Also
        --------
        TrackRecord.explain : Where it comes from.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "tea", 1)], kind="functional")
        >>> ebsl.ebsl_track_record(log).explain("a").to_pandas().vote.tolist()
        [1.0]
        """
        return import_pandas().DataFrame(self._records())

    def _table(self, shown: int = 10) -> Table:
        caption = f"Trust in {self.rater}: {verdict(self.opinion)}"
        rows = [[str(x), share(y), share(z)] for x, y, z in self.ratings[:shown]]
        header = "thing", "their vote", "the others' verdict"
        return f"{caption}, by their track record", header, rows

    def _footnotes(self) -> list[str]:
        return [
            f"Of {len(self.ratings):,} things, they call {self.right_on_good:.0%} of "
            f"the better ones good, and {self.right_on_bad:.0%} of the worse ones bad. "
            "Guessing, or always saying the same, makes those two add up to 100%."
        ]


class TrackRecord(PrintsAsTable):
    """What `ebsl_track_record` finds. It prints the best and the worst.

    Attributes
    ----------
    raters : OpinionMap
        Referral trust in each rater. It can be the `seeds` of any function.
    things : OpinionMap
        Functional trust in each thing: its ratings, each counted once and weighed by
        the belief in its rater.

    See Also
    --------
    ebsl_track_record : For logs in which nobody rates the raters.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("a", "tea", 1), ("a", "mud", -1)], kind="functional")
    >>> ebsl.ebsl_track_record(log).things.ranked(1)[0][0]
    'tea'
    """

    def __init__(
        self,
        raters: OpinionMap,
        things: OpinionMap,
        votes: Edges,
        rights: Floats,
        known: Mapping[Node, bool],
    ) -> None:
        self.raters, self.things = raters, things
        self._votes, self._rights, self._known = votes, rights, known

    def explain(self, node: Node, *, trust: str | None = None) -> Any:
        """Why a thing got its verdict, or why a rater is believed or not.

        Parameters
        ----------
        node : node
            A thing or a rater.
        trust : {"functional", "referral"}, optional
            For a node that is both: explain it as a thing, which is the default, or as
            a rater.

        Returns
        -------
        Explanation or RaterRecord
            For a thing, each rater's contribution. For a rater, their ratings beside
            the verdicts of the others. Both print, and have ``to_pandas()``.

        Raises
        ------
        ValueError
            If the node is neither a rater nor a thing.

        See Also
        --------
        ebsl_track_record : For logs in which nobody rates the raters.

        Examples
        --------
        >>> rows = [(x, "tea", 1) for x in "abc"] + [(x, "mud", -1) for x in "abc"]
        >>> record = ebsl.ebsl_track_record(ebsl.from_ratings(rows, kind="functional"))
        >>> [x.witness for x in record.explain("tea")]
        ['a', 'b', 'c']
        """
        check.one_of("trust", trust, (*KINDS, None))
        as_thing = node in self.things if trust is None else trust == FUNCTIONAL
        if node not in (self.things if as_thing else self.raters):
            role = "thing" if as_thing else "rater" if trust else "rater or thing"
            raise ValueError(f"{node!r} is no {role} of this record")
        return self._of_thing(node) if as_thing else self._of_rater(node)

    def _of_thing(self, thing: Node) -> Explanation:
        names, weights = list(self.raters), self.raters.b.tolist()
        blocked, found = thing in self.things.notes, []
        for k, _, p, n in self._votes[self._votes.target == self.things._index[thing]]:  # noqa: SLF001
            path = [COMMUNITY, names[k]] if weights[k] else []
            w = 0.0 if blocked else weights[k]
            why = "" if w else FINAL if blocked else self._why_unheard(names[k])
            found.append((Contribution(names[k], p, n, w, w * p, w * n, path), why))
        if blocked:
            n = self.things[thing].n
            block = Contribution(COMMUNITY, 0.0, n, 1.0, 0.0, n, [COMMUNITY])
            found.append((block, ""))
        opinion, rule = self.things[thing], "the raters' track record"
        return Explanation._of(COMMUNITY, thing, opinion, found, rule)  # noqa: SLF001

    def _why_unheard(self, rater: Node) -> str:
        return "they are blocked" if rater in self.raters._notes else _NO_SKILL  # noqa: SLF001

    def _of_rater(self, rater: Node) -> RaterRecord:
        names, x = list(self.things), self.things._opinions  # noqa: SLF001
        i = self.raters._index[rater]  # noqa: SLF001
        votes, own = self._votes[self._votes.source == i], self.raters[rater]
        p, n = x.p[votes.target] - own.b * votes.p, x.n[votes.target] - own.b * votes.n
        others = (p + x.c / 2) / (p + n + x.c)
        rows = [
            (names[j], good / (good + bad), float(self._known.get(names[j], other)))
            for (_, j, good, bad), other in zip(votes, others, strict=True)
        ]
        rows.sort(key=lambda x: -abs(x[1] - x[2]))
        on_good, on_bad = self._rights[:, i].tolist()
        return RaterRecord(rater, own, on_good, on_bad, rows)

    def _records(self) -> list[dict[str, Any]]:
        return [
            {"source": COMMUNITY, "target": node, **x.to_dict()}
            for node, x in self.things.ranked()
        ]

    def _summary(self) -> dict[str, Any]:
        ranked = self.raters.ranked()
        return {"raters": [{"rater": node, **x.to_dict()} for node, x in ranked]}

    def _table(self, shown: int = 3) -> Table:
        rows = []
        for name, row in (("things", self.things), ("raters", self.raters)):
            best, worst = (dict(row.ranked(shown, worst=x)) for x in (False, True))
            rows.append(
                [name, Figure(f"{len(row):,}"), *map(some_names, (best, worst))]
            )
        caption = f"The track record of {len(self._votes):,} ratings"
        return caption, ("", "count", "best", "worst"), rows
