"""A graph, or a log at one moment, as a model reads it."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ..evidence._attributes import graph_of, read_edges
from ..evidence._network import Network
from ..log import _convert
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ._memory import Memory
from ._settings import Settings


class Data:
    """The `source` must not change while this is in use."""

    def __init__(
        self, source: Any, settings: Settings, memory: Memory, needs_rows: bool = False
    ) -> None:
        self.source, self.memory, self.token = source, memory, object()
        self._reading = settings.evidence, settings.kind
        #: Whether the rows of a log can be used as they are.
        self.is_log = isinstance(source, LogState) and self._reading == (None, "kind")
        if self.is_log:
            self.whole: Network = source.network
        else:
            if needs_rows or settings.needs_rows:
                self._refuse_times()
            G = self._graph
            edges, functional = read_edges(G, *self._reading)
            self.whole = Network(list(G), edges, functional, repeats=G.is_multigraph())

    def read_as(self, settings: Settings) -> Data:
        if (settings.evidence, settings.kind) == self._reading:
            return self
        return Data(self.source, settings, self.memory)

    @cached_property
    def _graph(self) -> Any:
        is_log = isinstance(self.source, LogState)
        return self.source.to_networkx() if is_log else self.source

    @cached_property
    def log(self) -> LogState:
        """The ratings one by one, with their times and topics."""
        if self.is_log:
            return self.source
        self._refuse_times()
        return _convert.of_graph(self._graph, *self._reading)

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
        if not (choice.needs_rows or choice.count_once):
            return self.whole

        def select() -> Network:
            if not choice.needs_rows:
                return self.whole.counted_once()
            selection = Selection(self.log, choice)
            return selection.network(renumber=choice.until is not None)

        edges = len(self.whole.referral) + len(self.whole.functional)
        size = 200 * self.whole.size + 100 * edges
        return self.memory.recall((self.token, choice.key(Choice)), "", select, size)

    def graph(self, choice: Choice, network: Network) -> tuple[Any, Any, str | None]:
        if choice.needs_rows or choice.count_once:
            return graph_of(network.nodes, *network.both_kinds()), None, "kind"
        return self._graph, *self._reading
