"""The ratings of a model that `what_if` has made."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from .._common.types import Bools, Ints, Node
from ..evidence._advice import EdgeOpinions
from ..evidence._edges import Edges
from ..evidence._network import Network
from ..log._log import log_of, state_of
from ..log._selection import Choice, Selection
from ..log._state import LogState
from ._data import Data
from ._settings import Settings

#: A stand-in's name is this text with a number. Pickles hold it, so it cannot change.
_REMOVED = "nx_ebsl: a removed node"


def stand_in_for(position: int) -> Node:
    """The name that a removed node has from now on, which no user sees."""
    return _REMOVED, position


class EditedData(Data):
    """Ratings that no longer follow a log or a graph.

    In the `full_log` and its `full_totals`, a removed node has a stand-in. Its rows
    only give the other nodes their roles: what this class hands out has neither.

    `removed` has the names of the nodes that were removed. `least_thetas` has the first
    model's default theta for users and for the community. It belongs to the ratings
    that the `settings` choose.
    """

    def __init__(
        self,
        full_log: LogState,
        full_totals: Network,
        settings: Settings,
        removed: frozenset[Node],
        opinions: EdgeOpinions,
        least_thetas: tuple[float, float] | None,
    ) -> None:
        self._full_log = full_log
        self._full_totals = full_totals
        self._first_reading = settings.evidence, settings.kind
        self._first_choice = settings.key(Choice)
        self._least_thetas = least_thetas
        self._stand_ins: list[Node] = []
        if removed:
            self._stand_ins = [node for node in full_log.nodes if _is_stand_in(node)]
        super().__init__(full_log, Settings())
        self.removed = removed
        self.opinions = opinions

    @property
    def source(self) -> LogState:
        """The rows that are left."""
        return self._rows_left

    @cached_property
    def _rows_left(self) -> LogState:
        if not self._stand_ins:
            return self._full_log
        return _log_without(self._full_log, self._stand_ins)

    def _read(self, needs_rows: bool) -> Network:
        return self._without_stand_ins(self._full_totals)

    def _choose(self, choice: Choice) -> Network:
        if not choice.needs_rows:
            return super()._choose(choice)
        renumber = choice.until is not None
        network = Selection(self._full_log, choice).network(renumber=renumber)
        return self._without_stand_ins(network)

    def _without_stand_ins(self, network: Network) -> Network:
        """The network of the other nodes, each with the roles that it has here."""
        if not self._stand_ins:
            return network
        stays, places = _numbering(network.nodes, network.index, self._stand_ins)
        smaller = network_of(
            network.names(np.flatnonzero(stays)),
            _among(network.referral, stays, places),
            _among(network.functional, stays, places),
        )
        smaller.is_user = network.is_user[stays]
        smaller.is_proposition = network.is_proposition[stays]
        smaller.later = network.later
        return smaller

    def editable(self) -> tuple[LogState, Network]:
        """The rows and the totals from which a further `what_if` starts."""
        return self._full_log, self._full_totals

    def read_as(self, settings: Settings) -> Data:
        """These ratings. They were read once, and cannot be read in another way."""
        if (settings.evidence, settings.kind) != self._first_reading:
            raise ValueError(
                "evidence= and kind= cannot be changed after what_if; call replace() "
                "first, and then what_if()"
            )
        return self

    def least_theta(self, settings: Settings) -> Callable[[bool], float] | None:
        """The first model's default theta, while the same ratings are chosen."""
        if self._least_thetas is None or settings.key(Choice) != self._first_choice:
            return None
        for_users, for_community = self._least_thetas
        return {False: for_users, True: for_community}.__getitem__

    def packed(self, settings: Settings) -> dict[str, Any]:
        """All that a pickle of a model with these settings needs, in public types."""
        has_thetas = self.least_theta(settings) is not None
        return {
            "log": log_of(self._full_log),
            "removed": list(self.removed),
            "opinions": self.opinions,
            "thetas": self._least_thetas if has_thetas else None,
        }

    @classmethod
    def unpacked(cls, stored: dict[str, Any], settings: Settings) -> EditedData:
        """The reverse of `packed`."""
        log = state_of(stored["log"])
        removed = frozenset(stored["removed"])
        return cls(
            log, log.network, settings, removed, stored["opinions"], stored["thetas"]
        )


def network_of(
    nodes: list[Node],
    referral: Edges,
    functional: Edges,
    index: dict[Node, int] | None = None,
) -> Network:
    """A network of totals that go by source."""
    edges = referral + functional if len(functional) else referral
    is_functional = np.arange(len(edges)) >= len(referral)
    return Network(nodes, edges, is_functional, index, repeats=False)


def _among(edges: Edges, stays: Bools, places: Ints) -> Edges:
    """The edges between the nodes that stay, with their ends at their new places."""
    edges = edges[stays.take(edges.source) & stays.take(edges.target)]
    return Edges(places.take(edges.source), places.take(edges.target), edges.p, edges.n)


def _is_stand_in(node: Node) -> bool:
    """Whether `stand_in_for` gave this name."""
    return type(node) is tuple and len(node) == 2 and node[0] == _REMOVED


def _numbering(
    nodes: list[Node], index: dict[Node, int], leaving: list[Node]
) -> tuple[Bools, Ints]:
    """Which nodes stay when some leave, and the new place of each that stays."""
    stays = np.ones(len(nodes), dtype=bool)
    stays[[index[node] for node in leaving if node in index]] = False
    return stays, np.cumsum(stays, dtype=np.int32) - 1


def _log_without(log: LogState, leaving: list[Node]) -> LogState:
    """The log without some nodes and their rows. Its `now` stays."""
    stays, places = _numbering(log.nodes, log.index, leaving)
    chunks = []
    left_rows = []
    for chunk in log.chunks:
        is_left = stays[chunk.edges.source] & stays[chunk.edges.target]
        left_rows.append(is_left)
        if not is_left.all():
            chunk = chunk[is_left]
        if len(chunk.edges):
            chunks.append(replace(chunk, edges=chunk.edges.renumbered(places)))

    origin = log.origin
    if origin.unlisted:
        unlisted = int(np.concatenate(left_rows)[: origin.unlisted].sum())
        origin = replace(origin, unlisted=unlisted)
    if log.is_timed:
        with suppress(ValueError):  # if a time is missing or faulty, there is no `now`
            origin = replace(origin, last=log.now)
    nodes = [log.nodes[position] for position in np.flatnonzero(stays).tolist()]
    return LogState(nodes, chunks, origin)
