"""A graph, or a log at one moment, and the ratings that the settings choose from it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._common.errors import warn
from .._common.types import Node
from ..evidence._advice import EdgeOpinions, opinion_warnings
from ..evidence._attributes import read_edges
from ..evidence._network import Network
from ..log import _convert
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ._settings import Settings


class Data:
    """The ratings in the forms that are needed: totals, rows and a graph.

    The `source` is a graph or a `LogState`, and must not change while this is in use.
    With `needs_rows`, settings that would lose a log's times are refused at once.
    """

    #: The nodes that `what_if` has removed. The settings may still name them.
    removed: frozenset[Node] = frozenset()

    def __init__(
        self, source: Any, settings: Settings, needs_rows: bool = False
    ) -> None:
        self._source = source
        self._evidence = settings.evidence
        self._kind = settings.kind
        reads_as_usual = self._evidence is None and self._kind == "kind"
        #: Whether the rows of a log can be used as they are.
        self.is_log = isinstance(source, LogState) and reads_as_usual
        #: The edges that hold an `Opinion`, in place of evidence.
        self.opinions: EdgeOpinions = {}
        self._warned_for_c: set[float] = set()
        self._last_chosen: tuple[Any, Network] | None = None
        #: The totals of all ratings.
        self.whole = self._read(needs_rows or settings.needs_rows)

    @property
    def source(self) -> Any:
        """The graph, or the `LogState`."""
        return self._source

    def _read(self, needs_rows: bool) -> Network:
        """Add up the ratings of each pair."""
        if self.is_log:
            return self.source.network
        if needs_rows:
            self._refuse_times()
        G = self.graph
        edges, functional = read_edges(
            G, self._evidence, self._kind, opinions=self.opinions
        )
        return Network(list(G), edges, functional, repeats=G.is_multigraph())

    def read_as(self, settings: Settings) -> Data:
        """The same source, read with the `evidence` and `kind` of these settings."""
        if (settings.evidence, settings.kind) == (self._evidence, self._kind):
            return self
        return Data(self.source, settings)

    @cached_property
    def graph(self) -> Any:
        """The source as a graph."""
        if isinstance(self.source, LogState):
            return self.source.to_networkx()
        return self.source

    @cached_property
    def log(self) -> LogState:
        """The ratings one by one, with their times and topics."""
        if self.is_log:
            return self.source
        self._refuse_times()
        return _convert.of_graph(self.graph, self._evidence, self._kind, opinions={})

    @property
    def reading(self) -> tuple[Any, str | None]:
        """The `evidence` and the `kind` with which to read the `graph`."""
        return self._evidence, self._kind

    def editable(self) -> tuple[LogState, Network]:
        """The rows and the totals from which `what_if` starts."""
        if isinstance(self.source, LogState) and not self.is_log:
            # The settings read the log's totals, which have no times to lose.
            return _convert.of_graph(self.graph, *self.reading, opinions={}), self.whole
        return self.log, self.whole

    def least_theta(self, settings: Settings) -> Callable[[bool], float] | None:
        """The default theta from before an edit, as `Equations` takes it, if any."""
        return None

    def _refuse_times(self) -> None:
        """`evidence` and `kind` apply to a log's totals, which have no times."""
        if isinstance(self.source, LogState):
            option = "kind" if self._evidence is None else "evidence"
            _convert.refuse_times(self.source, option)

    def times(self) -> LogState:
        """The same rows, of which only the ends and the times may be used."""
        if isinstance(self.source, LogState):
            return self.source
        return _convert.of_graph(self.source, 1, None)

    def warn_of_opinions(self, settings: Settings) -> None:
        """Warn, once for each `c`, if opinions on edges lose something as evidence."""
        is_as_read = not (settings.needs_rows or settings.count_once)
        stay_whole = is_as_read and settings.keeps_opinions
        if stay_whole or settings.c in self._warned_for_c:
            return
        for warning in opinion_warnings(self.opinions, settings.c):
            warn(warning)
        self._warned_for_c.add(settings.c)

    def network(self, settings: Settings) -> Network:
        """The totals of the ratings that the settings choose."""
        if not (settings.needs_rows or settings.count_once):
            return self.whole
        # One call may try several rules on the same choice, which is made only once.
        choice = settings.key(Choice)
        last = self._last_chosen
        if last is None or last[0] != choice:
            last = choice, self._choose(settings)
            self._last_chosen = last
        return last[1]

    def _choose(self, choice: Choice) -> Network:
        if not choice.needs_rows:
            return self.whole.counted_once()
        renumber = choice.until is not None
        return Selection(self.log, choice).network(renumber=renumber)

    def rows(self, choice: Choice) -> LogState:
        """The ratings that are chosen, with rows that keep the nodes' roles."""
        if not choice.needs_rows:
            return self.log
        # With rows to show, a selection does not repeat the warnings of `network`.
        selection = Selection(self.log, choice, np.ones(len(self.log), bool))
        return selection.log(renumber=choice.until is not None)

    def totals(self, choice: Choice) -> LogState:
        """The same, added up for each pair, and then counted once if that is chosen."""
        ratings = self.source
        network = self.whole
        if choice.needs_rows:
            ratings = self.rows(choice)
            network = ratings.network
        if choice.count_once:
            network = network.counted_once()
        return _convert.of_totals(network, ratings)
