"""Which rows of a log count, and how much. This is the one place that decides it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from .._common.options import check_fields, option
from .._common.types import Bools, Ints, Node
from ..evidence import _times
from ..evidence._cells import as_topic
from ..evidence._edges import Edges
from ..evidence._network import Network, roles
from ..evidence._numbering import number_rows
from ._origin import Origin
from ._state import LogState
from ._topics import warn_of_topics


def _check_topic(name: str, value: Any) -> str:
    """The topic as text, if it names one."""
    if not (np.isscalar(value) and as_topic(value)):
        raise ValueError(f"{name} must be the name of one topic, got {value!r}")
    return as_topic(value)


def _check_half_life(name: str, value: Any) -> Any:
    """A pair as a tuple. The rest can be checked only against a log's times."""
    return tuple(value) if isinstance(value, list) else value


@dataclass(frozen=True)
class Choice:
    """The steps, in the order in which they apply. `TrustModel` describes them."""

    topic: str | None = option(None, _check_topic)
    until: Any = None
    latest: bool = option(False, check.flag)
    half_life: Any = option(None, _check_half_life)
    count_once: bool = option(False, check.flag)

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def needs_rows(self) -> bool:
        """Whether the totals of each pair are not enough."""
        needs_times = self.until is not None or self.half_life is not None
        return self.latest or needs_times or self.topic is not None

    def words(self) -> list[str]:
        """Each step that applies, in words for a page."""
        words = []
        if self.topic is not None:
            words.append(f"on the topic {self.topic}")
        if self.until is not None:
            words.append(f"up to {self.until}")
        if self.latest:
            words.append("only the latest of each pair")
        if isinstance(self.half_life, tuple):
            spans = "{} for good evidence and {} for bad".format(*self.half_life)
            words.append(f"with a half-life of {spans}")
        elif self.half_life is not None:
            words.append(f"with a half-life of {self.half_life}")
        if self.count_once:
            words.append("each counted once")
        return words


class Selection:
    """The rows of a log under a choice.

    A history or a backtest looks at many pasts of one log. For each, it gives the rows
    that are `shown`, and the time `now` from which their ages count. It warns by itself
    of a log whose past is lost.

    To show every row, with no `now`, repeats a selection without any of its warnings.

    Attributes
    ----------
    rows : array of int
        The positions in the log of the rows that count.
    edges : Edges
        Their ends, and their evidence after fading.
    """

    def __init__(
        self,
        log: LogState,
        choice: Choice,
        shown: Bools | None = None,
        now: float | None = None,
    ) -> None:
        is_repeat = shown is not None and now is None and shown.all()
        self._log = log
        self._choice = choice
        self._all_edges = log.edges

        #: The rows that are known by then. They give the nodes their roles, even if
        #: they are about another topic, or have been withdrawn.
        self._is_seen = np.ones(len(log), dtype=bool) if shown is None else shown
        if choice.until is not None and len(log):
            until, _ = _times.moment("until", choice.until, log.clock.dated)
            self._is_seen = self._is_seen & (log.clock.ticks <= until)
            if now is None:
                now = until

        is_chosen = self._on_topic(self._is_seen)
        self.rows: Ints = np.flatnonzero(is_chosen)
        replaces_some = False
        if choice.latest:
            last_rows = self._last_of_each_pair(is_chosen)
            replaces_some = len(last_rows) < len(self.rows)
            self.rows = self._without_withdrawals(last_rows)

        self.edges = self._all_edges[self.rows]
        if choice.half_life is not None and len(log):
            self.edges = self._faded(self.edges, log.now if now is None else now)

        if shown is None:
            self._warn_of_past_and_topics()
        if not is_repeat and len(log):
            self._warn_of_lost_ratings(now, replaces_some)
            self._warn_of_stars()

    def network(self, *, renumber: bool) -> Network:
        """The totals. Unless we `renumber`, nodes not seen yet stay, with no role."""
        log = self._log
        nodes, places = self._numbering(renumber)
        index = None if renumber else log.index
        edges = self.edges.renumbered(places)
        network = Network(nodes, edges, log.functional[self.rows], index)

        seen_edges = self._all_edges[self._is_seen].renumbered(places)
        seen_kinds = log.functional[self._is_seen]
        is_user, is_proposition = roles(len(nodes), seen_edges, seen_kinds)
        if not renumber:
            is_user &= self._is_present()
        network.is_user = is_user
        network.is_proposition = is_proposition
        network.later = log.index
        if self._choice.count_once:
            return network.counted_once()
        return network

    def log(self, *, renumber: bool) -> LogState:
        """The rows themselves. Only totals can be counted once, so that is not done."""
        for_roles = self._needed_for_roles()
        nodes, places = self._numbering(renumber)
        edges = self._all_edges[for_roles].scaled(0) + self.edges
        rows = self._log.joined()[np.concatenate([for_roles, self.rows])]
        rows = replace(rows, edges=edges.renumbered(places))
        return LogState(list(nodes), [rows], self._origin(len(for_roles)))

    # The steps

    def _on_topic(self, is_seen: Bools) -> Bools:
        """Those of the rows that have the chosen topic, or none."""
        topic = self._choice.topic
        if topic is None or self._log.topics is None:
            return is_seen
        topics = self._log.topics
        return is_seen & ((topics == topic) | (topics == ""))

    def _last_of_each_pair(self, is_chosen: Bools) -> Ints:
        """The last of the chosen rows of each pair and kind."""
        order, pairs = self._log.by_pair
        chosen = np.flatnonzero(is_chosen[order])
        pairs = pairs[chosen]
        ends_pair = np.ones(len(chosen), dtype=bool)
        ends_pair[:-1] = pairs[:-1] != pairs[1:]
        return np.sort(order[chosen[ends_pair]])

    def _without_withdrawals(self, last_rows: Ints) -> Ints:
        """A last rating of 0 withdraws the others, and is no rating itself."""
        edges = self._all_edges
        return last_rows[(edges.p[last_rows] > 0) | (edges.n[last_rows] > 0)]

    def _half_lives(self) -> tuple[float, float]:
        """That of good evidence and that of bad, in ticks."""
        return _times.half_lives(self._choice.half_life, self._log.clock.dated)

    def _faded(self, edges: Edges, now: float) -> Edges:
        """The `edges` of the chosen rows, halved for each half-life of their age."""
        ages = now - self._log.clock.ticks[self.rows]
        good_half_life, bad_half_life = self._half_lives()
        p = edges.p * 0.5 ** (ages / good_half_life)
        n = edges.n * 0.5 ** (ages / bad_half_life)
        return replace(edges, p=p, n=n)

    # Warnings

    def _warn_of_past_and_topics(self) -> None:
        """Warn if the log cannot show this time or this topic as it was."""
        origin = self._log.origin
        topic = self._choice.topic
        if not self._is_seen.all():
            origin.warn_of_lost_past()
        else:
            if topic is not None:
                origin.warn_of_lost_topics()
            if self._choice.half_life is not None:
                origin.warn_of_fading()
        if topic is not None and len(self._log):
            warn_of_topics(topic, self._log.topic_names)

    def _warn_of_lost_ratings(self, now: float | None, replaces_some: bool) -> None:
        """Warn if an earlier step has summed or dropped ratings that we need."""
        origin = self._log.origin
        by_time = now is not None or self._choice.half_life is not None
        origin.warn_of_sums(latest=self._choice.latest, by_time=by_time)
        if replaces_some:
            origin.warn_of_lost_order()

        # A log that has grown past the cut has been given its later ratings anew.
        reaches_cut = now is not None and origin.first_dropped <= now
        if reaches_cut and self._log.now < origin.first_dropped:
            first = _times.shown(origin.first_dropped, self._log.clock.dated)
            said = (
                f"at() has dropped the ratings from {first} on, so they are missing "
                "at the later time that is asked about"
            )
            warn(Message(said, "pass the whole log, with {}", "until"))

    def _warn_of_stars(self) -> None:
        """Warn if good and bad evidence fade apart, and some ratings are stars."""
        if self._choice.half_life is not None:
            good_half_life, bad_half_life = self._half_lives()
            if good_half_life != bad_half_life:
                self._log.origin.warn_of_stars()

    # What a new network or a new log needs

    def _origin(self, rows_for_roles: int) -> Origin:
        """The origin of a log of the chosen rows, and of so many rows for roles."""
        log = self._log
        choice = self._choice
        last = log.origin.last
        first_dropped = log.origin.first_dropped
        if not self._is_seen.all():
            last = -np.inf
            if choice.until is not None:
                dropped = log.clock.ticks[~self._is_seen]
                first_dropped = float(dropped.min(initial=first_dropped))
        if choice.latest and log.is_timed:
            last = float(log.clock.ticks[self._is_seen].max(initial=last))

        forgets = choice.latest and len(self.rows) < len(log)
        still_unlisted = np.count_nonzero(self.rows < log.origin.unlisted)
        return log.origin.then(
            *choice.words(),
            forgot=log.origin.forgot or forgets,
            faded=log.origin.faded or choice.half_life is not None,
            last=last,
            first_dropped=first_dropped,
            unlisted=rows_for_roles + int(still_unlisted),
        )

    def _needed_for_roles(self) -> Ints:
        """Rows that were left out, but that a proposition needs to keep its roles.

        A node with no rows reads back as a user. So a proposition needs one rating of
        it, and one row as a user if it is that too. They are kept without evidence.
        """
        functional = self._log.functional
        edges = self._all_edges
        if len(self.rows) == self._is_seen.sum() or not functional.any():
            return self.rows[:0]
        if self._choice.latest:
            seen_rows = self._last_of_each_pair(self._is_seen)
        else:
            seen_rows = np.flatnonzero(self._is_seen)
        # The chosen rows come first, so that another is taken only for a new role.
        rows = np.concatenate([self.rows, seen_rows])
        rows = rows[edges.source[rows] != edges.target[rows]]

        # Each row gives two roles: 2 * node as a user, 2 * node + 1 as a proposition.
        given_roles = 2 * np.column_stack([edges.source[rows], edges.target[rows]])
        given_roles[:, 1] += functional[rows]
        found_roles, first_places = np.unique(given_roles, return_index=True)
        first_rows = rows[first_places // 2]
        nodes, as_proposition = np.divmod(found_roles, 2)
        is_needed = np.isin(nodes, nodes[as_proposition == 1])
        return np.setdiff1d(first_rows[is_needed], self.rows)

    def _is_present(self) -> Bools:
        """The nodes of the rows that are seen, and those that have no row at all."""
        edges = self._all_edges
        is_present = np.ones(len(self._log.nodes), dtype=bool)
        for ends in (edges.source, edges.target):
            is_present[ends] = False
        for ends in (edges.source, edges.target):
            is_present[ends[self._is_seen]] = True
        return is_present

    def _numbering(self, renumber: bool) -> tuple[list[Node], Ints]:
        """The nodes, and the place among them of each node of the log."""
        nodes = self._log.nodes
        places = np.arange(len(nodes), dtype=np.int32)
        if not renumber:
            return nodes, places

        # They go by their first row that is seen, as if no other had been read.
        seen = self._all_edges[self._is_seen]
        ends = np.column_stack([seen.source, seen.target]).ravel()
        ends = np.concatenate([ends, np.flatnonzero(self._is_present())])
        _, first_places = number_rows(ends)
        order = ends[first_places]
        places[order] = np.arange(len(order))
        return [nodes[node] for node in order.tolist()], places
