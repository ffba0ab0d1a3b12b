"""Where a log's rows came from, and what earlier steps have thrown away.

Some steps lose what a later setting needs. For example, a graph holds only the sum of
a pair's ratings, and `latest` needs the single ones. Each such step leaves a note in
the `Origin`, and the later setting then warns. A graph carries its notes in `G.graph`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.message import Message, Term
from ..evidence._edges import KINDS, Edges
from ..evidence._outcomes import Scale, Scales, joined_scales
from ..evidence._times import HALF_LIFE

#: A log has the summaries of this many reads.
_MOST_SUMMARIES = 100
#: The notes that a graph can carry, with their keys in `G.graph`. Keys and values are
#: plain, so that NetworkX can write them as GML and as GraphML.
_GRAPH_KEYS = {
    "summed": "ebsl_summed",
    "reordered": "ebsl_reordered",
    "forgot": "ebsl_latest",
    "has_stars": "ebsl_stars",
}
#: The key in `G.graph` of a graph whose attribute `outcome` came from a log.
ASKS_FOR_OUTCOMES = "ebsl_outcomes"
_ROUNDING = 1e-9
_LATEST = Term("latest=True", "--latest")
_KEEP_THE_ROWS = "pass the single ratings, as read_log or EvidenceLog holds them"


@dataclass(frozen=True)
class Origin:
    """Where a log's rows came from, and what has been done to them."""

    #: Its file, its cut-off and the like, in words for a page.
    words: tuple[str, ...] = ()
    #: Whether `latest` has dropped rows, which an earlier time or a topic would need.
    forgot: bool = False
    #: Whether a half-life has been applied to the amounts.
    faded: bool = False
    #: The time of the last row, even if `latest` has dropped that row.
    last: float = -np.inf
    #: So many rows at the start are withdrawals that keep their nodes' roles. They are
    #: no ratings, so users do not see them.
    unlisted: int = 0
    #: The options that gave the first rows their meaning.
    read_with: Mapping[str, Any] = field(default_factory=dict)
    #: The summary of each of the last reads.
    summaries: tuple[str, ...] = ()
    #: Whether the rows are the edges of a graph.
    is_graph: bool = False
    #: Whether some row is the sum of several ratings.
    summed: bool = False
    #: Whether a pair's ratings on different topics, or with different outcomes, may
    #: have lost their order.
    reordered: bool = False
    #: Whether some ratings are stars: one unit of evidence, split by a scale.
    has_stars: bool = False
    #: The time of the earliest row that `at` has dropped.
    first_dropped: float = np.inf
    #: For each kind of rating whose outcomes are stars: the worst and the best.
    scales: Scales = field(default_factory=dict)

    @classmethod
    def of_graph(cls, G: Any) -> Origin:
        """The origin of a graph's edges, by the notes that the graph carries."""
        notes: dict[str, Any] = {
            name: bool(G.graph.get(key)) for name, key in _GRAPH_KEYS.items()
        }
        return cls(is_graph=True, scales=_scales_of_graph(G), **notes)

    def graph_attributes(self) -> dict[str, Any]:
        """The notes for a graph of these rows. Most graphs need none."""
        attributes: dict[str, Any] = {
            key: True for name, key in _GRAPH_KEYS.items() if getattr(self, name)
        }
        for kind, scale in self.scales.items():
            attributes.update(zip(_scale_keys(kind), scale, strict=True))
        return attributes

    def then(self, *words: str, **changes: Any) -> Origin:
        """The origin after one more step, which the `words` describe."""
        all_words = tuple(dict.fromkeys(self.words + words))
        return replace(self, words=all_words, **changes)

    def joined_by(self, other: Origin, *, is_empty: bool) -> Origin:
        """The origin once other rows have joined this log, which may be empty."""
        read_with = self.read_with
        if is_empty and other.read_with:
            read_with = other.read_with
        return replace(
            self,
            forgot=self.forgot or other.forgot,
            faded=self.faded or other.faded,
            read_with=read_with,
            summaries=(self.summaries + other.summaries)[-_MOST_SUMMARIES:],
            summed=self.summed or other.summed,
            reordered=self.reordered or other.reordered,
            has_stars=self.has_stars or other.has_stars,
            first_dropped=min(self.first_dropped, other.first_dropped),
            scales=joined_scales(self.scales, other.scales),
        )

    def warn_of_lost_past(self) -> None:
        """Warn if the log cannot show an earlier time as it was."""
        if self.forgot:
            warn(
                "latest() has dropped the ratings that were replaced later, so "
                "answers about an earlier time depend on later ratings; pass the "
                "whole log, with latest=True, or use log.at(time).latest() on it"
            )
        self.warn_of_fading()

    def warn_of_lost_topics(self) -> None:
        """Warn if `latest` may have dropped the last rating on some topic."""
        if self.forgot:
            said = (
                "latest() has dropped the ratings that were replaced later, even by a "
                "rating on another topic"
            )
            warn(Message(said, "pass the whole log, with {} and {}", _LATEST, "topic"))

    def warn_of_fading(self) -> None:
        """Warn if the amounts are no longer those that were given."""
        if self.faded:
            said = (
                "this log is faded already, so its amounts are not those that were "
                "given at their times"
            )
            warn(Message(said, "pass the whole log, with {}", "half_life"))

    def warn_of_sums(self, *, latest: bool, by_time: bool) -> None:
        """Warn if single ratings are needed, but some row is the sum of several."""
        if not self.summed:
            return
        said = "a graph has summed the repeated ratings of some pairs"
        if latest:
            advice = f"so {{}} gives their sum, and not the last one; {_KEEP_THE_ROWS}"
            warn(Message("", f"{said}, {advice}", _LATEST))
        elif by_time:
            advice = f"so {{}} and {{}} take each sum for one rating; {_KEEP_THE_ROWS}"
            warn(Message("", f"{said}, {advice}", "until", "half_life"))

    def warn_of_lost_order(self) -> None:
        """Warn if `latest` has chosen among ratings whose order may be wrong."""
        if self.reordered and not self.summed:  # one warning is enough
            advice = (
                "a graph has lost the order of a pair's ratings on different topics, "
                "or with different outcomes, "
                f"so {{}} may not give the last one; {_KEEP_THE_ROWS}"
            )
            warn(Message("", advice, _LATEST))

    def warn_of_stars(self) -> None:
        """Warn that good and bad evidence fade apart, if some ratings are stars."""
        if self.has_stars:
            said = (
                "some ratings are stars on a scale, and two half-lives change their "
                "value as they age: 3 stars are half good and half bad evidence, and "
                "drift to the side that fades more slowly"
            )
            warn(Message(said, "give {} one value", HALF_LIFE))


def _scale_keys(kind: str) -> tuple[str, str]:
    """The keys in `G.graph` of the worst and the best outcome of one kind of rating."""
    return f"ebsl_{kind}_worst", f"ebsl_{kind}_best"


def _scales_of_graph(G: Any) -> Scales:
    """The scales that a graph has kept from its log."""
    scales: dict[str, Scale] = {}
    for kind in KINDS:
        worst, best = _scale_keys(kind)
        if worst in G.graph and best in G.graph:
            scales[kind] = float(G.graph[worst]), float(G.graph[best])
    return scales


def look_like_stars(edges: Edges) -> bool:
    """Whether some rating is one unit of evidence, split between good and bad.

    That shows stars whose scale is no longer known, as in a file that we wrote.
    """
    may_be_split = (edges.p > 0) & (edges.p < 1)
    return bool(is_split_unit(edges.p[may_be_split], edges.n[may_be_split]).any())


def is_split_unit(p: Any, n: Any) -> Any:
    """Whether `p` and `n` are both above 0, and add up to 1. They may be arrays."""
    return (p > 0) & (n > 0) & (abs(p + n - 1) < _ROUNDING)
