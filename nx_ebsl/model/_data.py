"""A graph, or a log at one moment, as a model reads it."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from .._common.errors import warn
from ..evidence._advice import EdgeOpinions, doubt_opinions
from ..evidence._attributes import read_edges
from ..evidence._network import Network
from ..evidence._ratings import Rows
from ..log import _convert
from ..log._selection import Choice, Selection
from ..log._state import LogState, Origin
from ._memory import Memory
from ._settings import Settings


class Data:
    """The ratings in the forms that a model needs: totals, rows and a graph.

    The `source` must not change while this is in use. Each has its own `token`, under
    which the `memory` keeps what is worked out from it.
    """

    def __init__(
        self, source: Any, settings: Settings, memory: Memory, needs_rows: bool = False
    ) -> None:
        self.source, self.memory, self.token = source, memory, object()
        self._reading = settings.evidence, settings.kind
        #: Whether the rows of a log can be used as they are.
        self.is_log = isinstance(source, LogState) and self._reading == (None, "kind")
        self.opinions: EdgeOpinions = {}
        self._warned_for_c: set[float] = set()
        if self.is_log:
            self.whole: Network = source.network
        else:
            if needs_rows or settings.needs_rows:
                self._refuse_times()
            G = self.graph
            edges, functional = read_edges(G, *self._reading, opinions=self.opinions)
            self.whole = Network(list(G), edges, functional, repeats=G.is_multigraph())

    def read_as(self, settings: Settings) -> Data:
        if (settings.evidence, settings.kind) == self._reading:
            return self
        return Data(self.source, settings, self.memory)

    @cached_property
    def graph(self) -> Any:
        is_log = isinstance(self.source, LogState)
        return self.source.to_networkx() if is_log else self.source

    @cached_property
    def log(self) -> LogState:
        """The ratings one by one, with their times and topics."""
        if self.is_log:
            return self.source
        self._refuse_times()
        return _convert.of_graph(self.graph, *self._reading, opinions={})

    def _refuse_times(self) -> None:
        if isinstance(self.source, LogState):
            option = "kind" if self._reading[0] is None else "evidence"
            _convert.refuse_times(self.source, option)

    def times(self) -> LogState:
        """The same rows, of which only the ends and the times may be used."""
        if isinstance(self.source, LogState):
            return self.source
        return _convert.of_graph(self.source, 1, None)

    def network(self, choice: Settings) -> Network:
        as_read = not (choice.needs_rows or choice.count_once)
        kept = as_read and choice.keeps_opinions
        if not kept and choice.c not in self._warned_for_c:
            for doubt in doubt_opinions(self.opinions, choice.c):
                warn(doubt)
            self._warned_for_c.add(choice.c)
        if as_read:
            return self.whole

        def select() -> Network:
            if not choice.needs_rows:
                return self.whole.counted_once()
            renumber = choice.until is not None
            return Selection(self.log, choice).network(renumber=renumber)

        edges = len(self.whole.referral) + len(self.whole.functional)
        size = 200 * self.whole.size + 100 * edges
        return self.memory.recall((self.token, choice.key(Choice)), "", select, size)

    def rows(self, choice: Choice) -> LogState:
        """The ratings that are chosen, with rows that keep the nodes' roles."""
        if not choice.needs_rows:
            return self.log
        # With rows to show, a selection does not repeat the warnings of `network`.
        selection = Selection(self.log, choice, np.ones(len(self.log), bool))
        return selection.log(renumber=choice.until is not None)

    def totals(self, choice: Choice) -> LogState:
        """The same, added up for each pair, and then counted once if that is chosen."""
        network = self.rows(choice).network if choice.needs_rows else self.whole
        network = network.counted_once() if choice.count_once else network
        return LogState(network.nodes, [Rows(*network.both_kinds())], Origin())
