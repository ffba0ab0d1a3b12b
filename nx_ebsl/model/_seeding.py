"""What every observer starts with: seeds, known cheats and blocked nodes."""

from collections.abc import Container
from typing import Any

import numpy as np

from .._common.errors import NetworkXError
from .._common.message import Message
from .._common.types import Floats, Node
from .._solver.settings import SeedEvidence
from ..evidence._network import Network
from ..evidence.community import CheckedSeeds
from ..results._by_node import BLOCKED
from ._settings import Settings

_CHEAT = Message(
    "a known cheat, whose word counts for nothing",
    "others' praise for them still counts, unless you use {}",
    "blocked",
)
#: A float holds no greater power of ten.
_LARGEST_EXPONENT = 308


class Seeding:
    """The seeds and the blocked nodes, as arrays over the nodes of `network`.

    Each must be in the `whole` data, or have been `removed` from it. One who is not in
    `network` is left out.
    """

    def __init__(
        self,
        whole: Network,
        network: Network,
        settings: Settings,
        removed: Container[Node] = (),
    ) -> None:
        self._removed = removed
        seeds = CheckedSeeds() if settings.seeds is None else settings.seeds
        self._is_user = network.is_user
        self._names_trusted = seeds.trusts_any
        #: The good and the bad evidence that each node has from the start.
        self.p = np.zeros(network.size)
        self.n = np.zeros(network.size)
        self.is_cheat = np.zeros(network.size, dtype=bool)
        self.is_blocked = np.zeros(network.size, dtype=bool)
        #: The names of the blocked nodes.
        self.blocked: set[Node] = set()
        #: What a row says beside the known cheats and the blocked nodes.
        self.notes: dict[Node, Message] = {}
        if settings.blocked is not None:
            self._mark_blocked(whole, network, settings.blocked)
        self._mark_seeds(whole, network, seeds)

        #: Trusted seeds were named, and none is left. The community then knows nothing.
        self.none_left = seeds.trusts_any and not self.p.any()
        #: The bad evidence that stands for a verdict on a blocked node.
        self.penalty = 0.0
        if self.blocked:
            self.penalty = self._more_than_any_blame(network, settings.c)

    def _mark_blocked(self, whole: Network, network: Network, blocked: Any) -> None:
        """Take note of the blocked nodes."""
        for node in blocked:
            if node not in self._removed:
                whole.find(node, "blocked node")
            if node in network.index:
                position = network.index[node]
                name = network.nodes[position]
                self.is_blocked[position] = True
                self.blocked.add(name)
                self.notes[name] = BLOCKED

    def _mark_seeds(
        self, whole: Network, network: Network, seeds: CheckedSeeds
    ) -> None:
        """Take note of the seeds. A block wins over a seed's amount."""
        cheats = seeds.cheats
        for node, (p, n) in seeds.items():
            is_removed = node in self._removed
            if not is_removed and not whole.is_user[whole.find(node, "seed")]:
                raise NetworkXError(f"seed {node!r} is only a proposition, not a user")
            position = network.index.get(node)
            if position is None or not network.is_user[position]:
                continue
            if self.is_blocked[position]:
                continue
            self.p[position] = p
            self.n[position] = n
            if node in cheats:
                self.is_cheat[position] = True
                self.notes[network.nodes[position]] = _CHEAT

    def _more_than_any_blame(self, network: Network, c: float) -> float:
        """A power of ten that is a hundred times any node's bad evidence, or more."""
        edges, _ = network.both_kinds()
        most = np.bincount(edges.target, edges.n, network.size).max() + self.n.max()
        exponent = np.ceil(np.log10(most + c)) + 2
        return float(10 ** min(exponent, _LARGEST_EXPONENT))

    def start(self, community: bool) -> Floats | None:
        """The good evidence that an observer starts with, if any.

        If no trusted seed is named, the community takes every user as one.
        """
        if community and not self._names_trusted:
            everybody = self._is_user & (self.n == 0) & ~self.is_blocked
            return everybody / max(everybody.sum(), 1)
        if self.p.any():
            return self.p
        return None

    def for_solver(self, community: bool) -> SeedEvidence | None:
        """All that an observer starts with; None if that is nothing."""
        if community and self.none_left:
            return None
        p = self.start(community)
        if p is not None:
            return SeedEvidence(p, self.n, self.is_cheat)
        if self.n.any():
            return SeedEvidence(self.p, self.n, self.is_cheat)
        return None

    def block(self, p: Floats, n: Floats, subjects: Any = slice(None)) -> None:
        """Overwrite the evidence about blocked nodes, so that they rank last.

        The last axis of `p` and `n` is the `subjects`, or by default all nodes.
        """
        if self.blocked:
            is_blocked = self.is_blocked[subjects]
            p[..., is_blocked] = 0
            n[..., is_blocked] = self.penalty
