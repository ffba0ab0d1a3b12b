"""Opinions of raters and of things, from the raters' record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._common import check
from .._common.extras import import_pandas
from .._common.types import Floats, Node
from ..algebra.opinion import Opinion
from ..evidence._edges import FUNCTIONAL, KINDS, REFERRAL, Edges
from ..evidence.community import COMMUNITY
from ._tables import Figure, PrintsAsTable, Table, share, some_names, verdict
from .explanation import FINAL, Contribution, Explanation, explanation_of
from .mappings import OpinionMap, blocked_in

__all__ = ["RaterRecord", "TrackRecord"]


@dataclass(frozen=True, repr=False)
class RaterRecord(PrintsAsTable):
    """Why a rater is believed or not: their ratings beside the others' verdicts.

    Attributes
    ----------
    rater : node
    opinion : Opinion
    right_on_good, right_on_bad : float
        The share of the better things that the rater called good, and the share of the
        worse things that the rater called bad.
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
        return [
            {"thing": thing, "vote": vote, "others": others}
            for thing, vote, others in self.ratings
        ]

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
        rows = [
            [str(thing), share(vote), share(others)]
            for thing, vote, others in self.ratings[:shown]
        ]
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
        Referral trust in each rater. You can pass it as `seeds` to any function.
    things : OpinionMap
        Functional trust in each thing: its ratings, each counted once and weighted by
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
        self.raters = raters
        self.things = things
        #: The ratings. Their ends are places among the raters and among the things.
        self._votes = votes
        #: Two rows: each rater's share of right calls on good things, and on bad ones.
        self._rights = rights
        self._known = known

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
        if trust != REFERRAL and node in self.things:
            return self._of_thing(node)
        if trust != FUNCTIONAL and node in self.raters:
            return self._of_rater(node)
        role = {FUNCTIONAL: "thing", REFERRAL: "rater", None: "rater or thing"}[trust]
        raise ValueError(f"{node!r} is no {role} of this record")

    def _of_thing(self, thing: Node) -> Explanation:
        """Each rater's part in the verdict on a thing."""
        names = list(self.raters)
        beliefs = self.raters.b.tolist()
        opinion = self.things[thing]
        is_blocked = thing in blocked_in(self.things)
        votes = self._votes[self._votes.target == list(self.things).index(thing)]

        reports = []
        for place, _, p, n in votes:
            rater = names[place]
            weight = beliefs[place]
            path = [COMMUNITY, rater] if weight else []
            reason = ""
            if is_blocked:
                weight = 0.0
                reason = FINAL
            elif not weight:
                reason = self._why_unheard(rater)
            report = Contribution(rater, p, n, weight, weight * p, weight * n, path)
            reports.append((report, reason))
        if is_blocked:
            n = opinion.n
            reports.append(
                (Contribution(COMMUNITY, 0.0, n, 1.0, 0.0, n, [COMMUNITY]), "")
            )
        rule = "the raters' track record"
        return explanation_of(
            COMMUNITY, thing, opinion, reports, rule=rule, is_blocked=is_blocked
        )

    def _why_unheard(self, rater: Node) -> str:
        """Why a rater has no weight."""
        if rater in blocked_in(self.raters):
            return "they are blocked"
        return "their ratings do not tell good things from bad"

    def _of_rater(self, rater: Node) -> RaterRecord:
        """A rater's votes, each beside the verdict of the other raters."""
        place = list(self.raters).index(rater)
        opinion = self.raters[rater]
        votes = self._votes[self._votes.source == place]
        # Take the rater's own part out of each verdict.
        p = self.things.p[votes.target] - opinion.b * votes.p
        n = self.things.n[votes.target] - opinion.b * votes.n
        verdicts = (p + opinion.c / 2) / (p + n + opinion.c)

        names = list(self.things)
        ratings = []
        for (_, thing, good, bad), others in zip(votes, verdicts, strict=True):
            others = self._known.get(names[thing], others)
            ratings.append((names[thing], good / (good + bad), float(others)))
        ratings.sort(key=_disagreement, reverse=True)
        on_good, on_bad = self._rights[:, place].tolist()
        return RaterRecord(rater, opinion, on_good, on_bad, ratings)

    def _records(self) -> list[dict[str, Any]]:
        return [
            {"source": COMMUNITY, "target": thing, **opinion.to_dict()}
            for thing, opinion in self.things.ranked()
        ]

    def _summary(self) -> dict[str, Any]:
        raters = [
            {"rater": rater, **opinion.to_dict()}
            for rater, opinion in self.raters.ranked()
        ]
        return {"raters": raters}

    def _table(self, shown: int = 3) -> Table:
        rows = []
        for name, row in (("things", self.things), ("raters", self.raters)):
            best = some_names(node for node, _ in row.ranked(shown))
            worst = some_names(node for node, _ in row.ranked(shown, worst=True))
            rows.append([name, Figure(f"{len(row):,}"), best, worst])
        caption = f"The track record of {len(self._votes):,} ratings"
        return caption, ("", "count", "best", "worst"), rows


def _disagreement(rating: tuple[Node, float, float]) -> float:
    """How far a vote is from the others' verdict."""
    _, vote, others = rating
    return abs(vote - others)
