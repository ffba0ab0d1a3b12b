"""The evidence network: a checked snapshot of a graph, and the roles of its nodes."""

import copy
from collections.abc import Callable, Container, Iterable
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import NetworkXError, NodeNotFound, edge_error
from .._common.message import Message, Term
from .._common.types import Bools, Floats, Ints, Node
from ._edges import FUNCTIONAL, KINDS, Edges
from .community import AS_SOURCE, COMMUNITY

_FOR_SEVERAL = {
    "source": "observers, use all_pairs_ebsl_reputation(G, sources)",
    "target": "targets, leave it out and look them up in the row",
}


def roles(size: int, edges: Edges, functional: Bools) -> tuple[Bools, Bools]:
    """Which nodes are users, and which are propositions. Self-loops give no role."""
    is_proposition = np.zeros(size, dtype=bool)
    if not functional.any():
        return ~is_proposition, is_proposition
    proper = edges.source != edges.target
    is_proposition[edges.target[functional & proper]] = True
    is_user = ~is_proposition
    is_user[edges.source[proper]] = is_user[edges.target[~functional & proper]] = True
    return is_user, is_proposition


def _places(nodes: list[Node]) -> dict[Node, int]:
    return {node: i for i, node in enumerate(nodes)}


class Network:
    """Nodes in graph order, and at most one edge of each kind for each pair."""

    #: The nodes of the whole log, if this is an earlier state of it.
    later: Container[Node] = ()

    def __init__(
        self,
        nodes: list[Node],
        edges: Edges,
        functional: Bools,
        index: dict[Node, int] | None = None,
        *,
        repeats: bool = True,
    ) -> None:
        """Without `repeats`, the `edges` must go by source and hold no loops."""
        self.nodes, self.size = nodes, len(nodes)
        self.index = index or _places(nodes)
        if repeats and (loops := edges.source == edges.target).any():
            edges, functional = edges[~loops], functional[~loops]
        self.referral, self.functional = edges, edges[:0]
        if functional.any():
            self.referral, self.functional = edges[~functional], edges[functional]
        if repeats:
            self.referral = self.referral.merged(self.size)
            self.functional = self.functional.merged(self.size)
        self._total = edges.total()
        #: What has been built from these edges and depends on no setting.
        self.kept: dict[Any, Any] = {}
        self.is_user, self.is_proposition = roles(self.size, edges, functional)

    def check_totals(self, c: float) -> None:
        if self._total + c < np.inf:
            return
        with np.errstate(over="ignore"):
            for edges in (self.referral, self.functional):
                amount = edges.p + edges.n
                for end in (edges.target, edges.source):
                    overflows = ~np.isfinite(np.bincount(end, amount) + c)[end]
                    if overflows.any():
                        i = np.where(overflows, amount, 0).argmax()
                        raise edge_error(
                            (self.nodes[edges.source[i]], self.nodes[edges.target[i]]),
                            f"with its evidence ({edges.p[i]:g}, {edges.n[i]:g}), the "
                            f"total of node {self.nodes[end[i]]!r} overflows; scale it "
                            "down",
                        )

    def edges(self, functional: bool) -> Edges:
        return self.functional if functional else self.referral

    def subjects(self, functional: bool) -> Ints:
        """The nodes that an opinion of this kind can be about."""
        return np.flatnonzero(self.is_proposition if functional else self.is_user)

    @property
    def users(self) -> Ints:
        return self.subjects(functional=False)

    def names(self, positions: Ints) -> list[Node]:
        name = self.name if self.size in positions else self.nodes.__getitem__
        return list(map(name, positions.tolist()))

    def name(self, position: int) -> Node:
        return COMMUNITY if position == self.size else self.nodes[position]

    def both_kinds(self) -> tuple[Edges, Bools]:
        """All edges, the referral ones first, and which are functional."""
        edges = self.referral + self.functional
        return edges, np.arange(len(edges)) >= len(self.referral)

    def index_of(self, functional: bool) -> dict[Node, int]:
        """The place of each of the `subjects` among them."""
        if (key := ("index", functional)) not in self.kept:
            subjects = self.subjects(functional)
            everyone = len(subjects) == self.size
            self.kept[key] = self.index if everyone else _places(self.names(subjects))
        return self.kept[key]

    def seed_edges(self, p: Floats | None, n: Floats | None = None) -> Edges:
        """Those amounts as edges from the community, which stands after the nodes."""
        p = np.zeros(self.size) if p is None else p
        n = np.zeros(self.size) if n is None else n
        seeds = np.flatnonzero(p + n)
        return Edges(np.full(len(seeds), self.size), seeds, p[seeds], n[seeds])

    def _changed(self, change: Callable[[Edges], Edges] = lambda x: x) -> "Network":
        other = copy.copy(self)
        other.referral, other.functional = map(change, (self.referral, self.functional))
        other.kept = {}
        return other

    def with_community(self, p: Floats | None, n: Floats) -> "Network":
        """A copy in which the community is a user, with this evidence of the seeds."""
        other = self._changed()
        other.referral = self.referral + self.seed_edges(p, n)
        other.nodes, other.size = [*self.nodes, COMMUNITY], self.size + 1
        other.index = {**self.index, COMMUNITY: self.size}
        other.is_user = np.append(self.is_user, True)
        other.is_proposition = np.append(self.is_proposition, False)
        return other

    def counted_once(self) -> "Network":
        return self._changed(Edges.counted_once)

    def silenced(self, nodes: Bools) -> "Network":
        """A copy with the same edges, in which those of the `nodes` hold nothing."""
        return self._changed(lambda x: x.scaled(~nodes[x.source]))

    def without_word_of(self, witness: int) -> "Network":
        other = self._changed()
        other.referral = self.referral[self.referral.source != witness]
        return other

    def find(self, node: Any, role: str) -> int:
        with suppress(KeyError, TypeError):
            return self.index[node]
        with suppress(TypeError):
            if node in self.later:
                raise NodeNotFound(f"{role} {node!r} has not appeared by that time")
        raise NodeNotFound(self._why_missing(node, role))

    def _why_missing(self, node: Any, role: str) -> str:
        said = f"{role} {node!r} is not in the graph"
        for other in (x for x in self.nodes if str(x) == str(node)):
            return (
                f"{said}, but {other!r} is: a {type(node).__name__} was given for a "
                f"node of type {type(other).__name__}"
            )
        if isinstance(node, str) and (near := self._like(node)):
            return f"{said}; did you mean {near[0]!r}?"
        several = isinstance(node, Iterable) and not isinstance(node, str | bytes)
        if several and role in _FOR_SEVERAL:
            return f"{said}; for several {_FOR_SEVERAL[role]}"
        if role == "source":
            return Message(said, "for a newcomer's view, use {}", AS_SOURCE)
        return said

    def _like(self, node: str) -> list[str]:
        """The name that differs only in case or spaces, or by a typo, if any."""
        names = {x.casefold().strip(): x for x in self.nodes if isinstance(x, str)}
        key = node.casefold().strip()
        candidates = [key] if key in names else list(names)[:10_000]
        return [names[x] for x in get_close_matches(key, candidates, 1, 0.8)]

    def observer(self, node: Any) -> int:
        if node is COMMUNITY:
            return self.index.get(node, self.size)
        i = self.find(node, "source")
        if not self.is_user[i]:
            raise NetworkXError(
                f"source {node!r} is only a proposition, so it holds no opinions; "
                "it can be the target of ebsl_functional_trust"
            )
        return i

    def subject(self, node: Any, functional: bool, method: str = "ebsl") -> int:
        i = self.find(node, "target")
        if functional and not self.is_proposition[i]:
            said = f"target {node!r} is no proposition: no functional edge ends there"
            way = Term(f"{method}_reputation", "--trust referral")
            raise NetworkXError(Message(said, "for trust in its word, use {}", way))
        if not functional and not self.is_user[i]:
            said = f"target {node!r} is only a proposition, so it has no reputation"
            way = Term(f"{method}_functional_trust", "--trust functional")
            raise NetworkXError(Message(said, "use {}", way))
        return i

    def asks_functional(self, target: Any, trust: str | None) -> bool:
        """Which kind of trust is meant. Unless told: functional, for a proposition."""
        if trust is None:
            return bool(self.is_proposition[self.find(target, "target")])
        return check.one_of("trust", trust, KINDS) == FUNCTIONAL
