"""What every observer starts with: seeds, known cheats and blocked nodes."""

from typing import Any

import numpy as np

from .._common.errors import NetworkXError
from .._common.message import Message
from .._common.types import Bools, Floats, Node
from ..evidence._network import Network
from ..evidence.community import CheckedSeeds
from ..results.mappings import BLOCKED
from ._settings import Settings

_CHEAT = Message(
    "a known cheat, whose word counts for nothing",
    "others' praise for them still counts, unless you use {}",
    "blocked",
)


class Seeding:
    """The seeds and the blocked nodes, as arrays over the nodes of `network`.

    Each must be in the `whole` data. One who is not in `network` yet is left out.
    """

    def __init__(self, whole: Network, network: Network, settings: Settings) -> None:
        seeds, size = settings.seeds or CheckedSeeds(), network.size
        self._is_user, self._names_trusted = network.is_user, seeds.trusts_any
        #: The good and the bad evidence that each node has from the start.
        self.p, self.n = np.zeros((2, size))
        self.is_cheat, self.is_blocked = np.zeros((2, size), dtype=bool)
        #: What a row says beside the known cheats and the blocked nodes.
        self.notes: dict[Node, Message] = {}
        for node in settings.blocked or ():
            whole.find(node, "blocked node")
            if (i := network.index.get(node)) is not None:
                self.is_blocked[i], self.notes[network.nodes[i]] = True, BLOCKED
        for node, evidence in seeds.items():
            if not whole.is_user[whole.find(node, "seed")]:
                raise NetworkXError(f"seed {node!r} is only a proposition, not a user")
            i = network.index.get(node)
            if i is not None and network.is_user[i] and not self.is_blocked[i]:
                self.p[i], self.n[i] = evidence
                if node in seeds.cheats:
                    self.is_cheat[i], self.notes[network.nodes[i]] = True, _CHEAT
        #: Trusted seeds were named, and none is left. The community then knows nothing.
        self.none_left = seeds.trusts_any and not self.p.any()
        #: The bad evidence that stands for a verdict on a blocked node.
        self.penalty = 0.0
        if self.is_blocked.any():
            edges = network.both_kinds()[0]
            most = np.bincount(edges.target, edges.n, size).max() + self.n.max()
            exponent = np.ceil(np.log10(most + settings.c))
            self.penalty = float(10 ** min(exponent + 2, 308))

    def start(self, community: bool) -> Floats | None:
        """The good evidence that an observer starts with, if any."""
        if self._names_trusted or not community:
            return self.p if self.p.any() else None
        everybody = self._is_user & (self.n == 0) & ~self.is_blocked
        return everybody / max(everybody.sum(), 1)

    def distrusted(self) -> tuple[Floats, Bools] | None:
        """The bad evidence from the start, if any, and who is a known cheat."""
        return (self.n, self.is_cheat) if self.n.any() else None

    def block(self, p: Floats, n: Floats, subjects: Any = slice(None)) -> None:
        """Overwrite the evidence about blocked nodes, so that they rank last.

        The last axis of `p` and `n` is the `subjects`, or by default all nodes.
        """
        if self.penalty:
            blocked = self.is_blocked[subjects]
            p[..., blocked], n[..., blocked] = 0, self.penalty
