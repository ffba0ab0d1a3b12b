"""Which rows of a log count, and how much. This is the one place that decides it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.options import check_fields, option
from .._common.types import Bools, Ints, Node
from ..evidence import _times
from ..evidence._cells import as_topic
from ..evidence._network import Network, roles
from ..evidence._numbering import number_rows
from ._state import LogState


def _topic(name: str, value: Any) -> str:
    if not (np.isscalar(value) and as_topic(value)):
        raise ValueError(f"{name} must be the name of one topic, got {value!r}")
    return as_topic(value)


def _half_life(name: str, value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


@dataclass(frozen=True)
class Choice:
    """The steps, in the order in which they apply. `TrustModel` describes them."""

    topic: str | None = option(None, _topic)
    until: Any = None
    latest: bool = option(False, check.flag)
    half_life: Any = option(None, _half_life)
    count_once: bool = option(False, check.flag)

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def needs_rows(self) -> bool:
        """Whether the totals of each pair are not enough."""
        given = self.topic, self.until, self.half_life
        return self.latest or any(x is not None for x in given)

    def words(self) -> list[str]:
        spans = self.half_life
        if isinstance(spans, tuple):
            spans = "{} for good evidence and {} for bad".format(*spans)
        said = {
            f"on the topic {self.topic}": self.topic is not None,
            f"up to {self.until}": self.until is not None,
            "only the latest of each pair": self.latest,
            f"with a half-life of {spans}": spans is not None,
            "each counted once": self.count_once,
        }
        return [words for words, applies in said.items() if applies]


class Selection:
    """The rows of a log under a choice.

    A history or a backtest looks at many pasts of one log. For each, it gives the rows
    that are `shown`, and the time `now` from which their ages count.
    """

    def __init__(
        self,
        log: LogState,
        choice: Choice,
        shown: Bools | None = None,
        now: float | None = None,
    ) -> None:
        self._log, self._choice, self._all = log, choice, log.edges
        #: The rows that are known by then. They give the nodes their roles, even if
        #: they are about another topic, or have been withdrawn.
        self._seen = np.ones(len(log), bool) if shown is None else shown
        keep = self._seen.copy()
        if choice.topic is not None and log.topics is not None:
            keep &= (log.topics == choice.topic) | (log.topics == "")
        if choice.until is not None and len(log):
            until = _times.moment("until", choice.until, log.clock.dated)[0]
            self._seen = self._seen & (log.clock.ticks <= until)
            keep, now = keep & self._seen, until if now is None else now
        self.rows: Ints = np.flatnonzero(keep)
        if choice.latest:  # a last rating of 0 withdraws the others
            last = self._last_of(keep)
            self.rows = last[(self._all.p[last] > 0) | (self._all.n[last] > 0)]
        self.edges = self._all[self.rows]
        if choice.half_life is not None and len(log):
            ages = (log.now if now is None else now) - log.clock.ticks[self.rows]
            spans = _times.half_lives(choice.half_life, log.clock.dated)
            good, bad = (0.5 ** (ages / x) for x in spans)
            p, n = self.edges.p * good, self.edges.n * bad
            self.edges = replace(self.edges, p=p, n=n)
        if shown is None:
            self._doubt()

    def _last_of(self, keep: Bools) -> Ints:
        """The last row of each pair and kind."""
        order, pairs = self._log.by_pair
        (kept,) = np.nonzero(keep[order])
        return np.sort(order[kept[np.diff(pairs[kept], append=-1) != 0]])

    def _doubt(self) -> None:
        log, topic = self._log, self._choice.topic
        if not self._seen.all() or (topic is not None and log.origin.forgot):
            log.origin.doubt_past()
        elif self._choice.half_life is not None:
            log.origin.doubt_fading()
        topics = set() if topic is None or log.topics is None else set(log.topics)
        if topic is not None and topic not in topics and len(log):
            there = sorted(topics - {""})[:12]
            warn(
                f"no rating has the topic {topic!r}, so only those without one count; "
                + (f"the topics are {there}" if there else "no rating has any topic")
            )

    def network(self, *, renumber: bool) -> Network:
        """The totals. Unless we `renumber`, nodes not seen yet stay, with no role."""
        log, seen = self._log, self._seen
        nodes, ends = self._numbering(renumber)
        index = None if nodes is not log.nodes else log.index
        edges = self.edges.renumbered(ends)
        network = Network(nodes, edges, log.functional[self.rows], index)
        known = self._all[seen].renumbered(ends), log.functional[seen]
        network.is_user, network.is_proposition = roles(len(nodes), *known)
        if nodes is log.nodes:
            network.is_user &= self._present()
        network.later = log.index
        return network.counted_once() if self._choice.count_once else network

    def log(self, *, renumber: bool) -> LogState:
        """The rows themselves. Only totals can be counted once, so that is not done."""
        log, choice = self._log, self._choice
        extra = self._needed_for_roles()
        rows = np.concatenate([extra, self.rows])
        nodes, ends = self._numbering(renumber)
        edges = (self._all[extra].scaled(0) + self.edges).renumbered(ends)
        kept = replace(log.joined()[rows], edges=edges)
        last = log.origin.last if self._seen.all() else -np.inf
        if choice.latest and log.is_timed:
            last = float(log.clock.ticks[self._seen].max(initial=last))
        origin = log.origin.then(
            *choice.words(),
            forgot=log.origin.forgot or (choice.latest and len(self.rows) < len(log)),
            faded=log.origin.faded or choice.half_life is not None,
            last=last,
            unlisted=len(extra) + int((self.rows < log.origin.unlisted).sum()),
        )
        return LogState(list(nodes), [kept], origin)

    def _needed_for_roles(self) -> Ints:
        """Rows that were left out, but that a proposition needs to keep its roles.

        A node with no rows reads back as a user. So a proposition needs one rating of
        it, and one row as a user if it is that too. They are kept without evidence.
        """
        functional, seen = self._log.functional, self._seen
        if len(self.rows) == seen.sum() or not functional.any():
            return self.rows[:0]
        others = self._last_of(seen) if self._choice.latest else np.flatnonzero(seen)
        rows = np.concatenate([self.rows, others])
        rows = rows[(self._all.source != self._all.target)[rows]]
        # Each row gives two roles: 2 * node as a user, 2 * node + 1 as a proposition.
        given = np.c_[2 * self._all.source, 2 * self._all.target + functional][rows]
        role, first = np.unique(given, return_index=True)
        return np.setdiff1d(rows[first[np.isin(role | 1, role)] // 2], self.rows)

    def _present(self) -> Bools:
        """The nodes of the rows that are seen, and those that have no row at all."""
        present, edges = np.ones(len(self._log.nodes), bool), self._all
        present[edges.source] = present[edges.target] = False
        present[edges.source[self._seen]] = present[edges.target[self._seen]] = True
        return present

    def _numbering(self, renumber: bool) -> tuple[list[Node], Ints]:
        """The nodes, and the place among them of each node of the log."""
        nodes = self._log.nodes
        places = np.arange(len(nodes), dtype=np.int32)
        if not renumber:
            return nodes, places
        # They go by their first row that is seen, as if no other had been read.
        seen = self._all[self._seen]
        ends = np.column_stack([seen.source, seen.target]).ravel()
        ends = np.concatenate([ends, np.flatnonzero(self._present())])
        order = ends[number_rows(ends)[1]]
        places[order] = np.arange(len(order))
        return [nodes[i] for i in order.tolist()], places
