"""The evidence network: a checked snapshot of a graph, and the roles of its nodes."""

import copy
from collections.abc import Container, Iterable
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import numpy as np

from .._common import check
from .._common.errors import NetworkXError, NodeNotFound, edge_error
from .._common.lazy import lazy
from .._common.message import Message, Term
from .._common.types import Bools, Floats, Ints, Node
from ._edges import FUNCTIONAL, KINDS, Edges
from ._witnesses import Witnesses
from .community import AS_SOURCE, COMMUNITY

_FOR_SEVERAL = {
    "source": "observers, use all_pairs_ebsl_reputation(G, sources)",
    "target": "targets, leave it out and look them up in the row",
}
#: With this many raters or fewer, it is no surprise if none of them is rated.
_FEW_RATERS = 9
#: A misspelt name is compared with at most this many others.
_MOST_COMPARED = 10_000
#: What a network works out from its edges, and from its nodes' roles, when asked.
_FROM_EDGES = ("referrers", "raters", "_one_sided", "_total")
_FROM_ROLES = ("_user_index", "_proposition_index")


def roles(size: int, edges: Edges, functional: Bools) -> tuple[Bools, Bools]:
    """Which nodes are users, and which are propositions. Self-loops give no role."""
    is_proposition = np.zeros(size, dtype=bool)
    if not functional.any():
        return ~is_proposition, is_proposition
    is_proper = edges.source != edges.target
    is_proposition[edges.target[functional & is_proper]] = True
    # A proposition is a user too, if it rates something or gets a referral.
    is_user = ~is_proposition
    is_user[edges.source[is_proper]] = True
    is_user[edges.target[~functional & is_proper]] = True
    return is_user, is_proposition


def _places(nodes: list[Node]) -> dict[Node, int]:
    """The position of each node."""
    return {node: position for position, node in enumerate(nodes)}


def _emptied(edges: Edges, positions: Ints) -> Edges:
    """The same edges, of which those at some positions hold no evidence."""
    if not len(positions):
        return edges
    p = edges.p.copy()
    n = edges.n.copy()
    p[positions] = 0
    n[positions] = 0
    return Edges(edges.source, edges.target, p, n)


class Network:
    """Nodes in graph order, and at most one edge of each kind for each pair.

    The position after the last node stands for the community.
    """

    #: The nodes of the whole log, if this is an earlier state of it.
    later: Container[Node] = ()
    #: The network whose edges these are, each times some factor. See `with_scaled`.
    scaled_from: "Network | None" = None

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
        self.nodes = nodes
        self.size = len(nodes)
        self.index = _places(nodes) if index is None else index
        if repeats:
            is_loop = edges.source == edges.target
            if is_loop.any():
                edges = edges[~is_loop]
                functional = functional[~is_loop]

        self.referral = edges
        self.functional = edges[:0]
        if functional.any():
            self.referral = edges[~functional]
            self.functional = edges[functional]
        if repeats:
            self.referral = self.referral.merged(self.size)
            self.functional = self.functional.merged(self.size)
        self.is_user, self.is_proposition = roles(self.size, edges, functional)

    def check_totals(self, c: float) -> None:
        """Refuse evidence so large that a node's total would overflow."""
        if self._total + c < np.inf:
            return
        for edges in (self.referral, self.functional):
            self._check_totals_at(edges, edges.target, c)
            self._check_totals_at(edges, edges.source, c)

    @cached_property
    def _total(self) -> float:
        """All the evidence; infinite if that overflows."""
        return self.referral.total() + self.functional.total()

    def _check_totals_at(self, edges: Edges, ends: Ints, c: float) -> None:
        """The same, for the totals at one end of some edges."""
        with np.errstate(over="ignore"):
            amounts = edges.p + edges.n
            overflows = ~np.isfinite(np.bincount(ends, amounts) + c)[ends]
        if overflows.any():
            row = np.where(overflows, amounts, 0).argmax()
            raise edge_error(
                (self.nodes[edges.source[row]], self.nodes[edges.target[row]]),
                f"with its evidence ({edges.p[row]:g}, {edges.n[row]:g}), the total of "
                f"node {self.nodes[ends[row]]!r} overflows; scale it down",
            )

    def edges(self, functional: bool) -> Edges:
        """The edges of one kind."""
        return self.functional if functional else self.referral

    def both_kinds(self) -> tuple[Edges, Bools]:
        """All edges, the referral ones first, and which are functional."""
        edges = self.referral + self.functional
        return edges, np.arange(len(edges)) >= len(self.referral)

    @lazy
    def referrers(self) -> Witnesses:
        """Those who give referrals, with their reports as matrices."""
        if self.scaled_from is None:
            return Witnesses(self.size, self.referral)
        return Witnesses(self.size, self.referral, self.scaled_from.referrers)

    @lazy
    def raters(self) -> Witnesses:
        """Those who rate things, with their reports as matrices."""
        if self.scaled_from is None:
            return Witnesses(self.size, self.functional)
        return Witnesses(self.size, self.functional, self.scaled_from.raters)

    def is_witness(self, functional: bool) -> Bools:
        """For each node: whether its reports can bear on this kind of trust."""
        is_witness = self.referrers.row[:-1] >= 0
        if functional:
            is_witness |= self.raters.row[:-1] >= 0
        return is_witness

    def is_one_sided(self, functional: bool) -> bool:
        """Whether there are many raters, and no referral is about any of them."""
        if functional not in self._one_sided:
            is_witness = self.is_witness(functional)
            rated = self.referral.target
            # The first few edges settle it for most networks.
            is_any_rated = is_witness[rated[:99]].any() or is_witness[rated].any()
            has_many = is_witness.sum() > _FEW_RATERS
            self._one_sided[functional] = bool(has_many and not is_any_rated)
        return self._one_sided[functional]

    @cached_property
    def _one_sided(self) -> dict[bool, bool]:
        return {}

    def subjects(self, functional: bool) -> Ints:
        """The nodes that an opinion of this kind can be about."""
        return np.flatnonzero(self.is_proposition if functional else self.is_user)

    @property
    def users(self) -> Ints:
        """The nodes that have a reputation."""
        return self.subjects(functional=False)

    def index_of(self, functional: bool) -> dict[Node, int]:
        """The place of each of the `subjects` among them."""
        return self._proposition_index if functional else self._user_index

    @cached_property
    def _user_index(self) -> dict[Node, int]:
        return self._index_among(self.subjects(functional=False))

    @cached_property
    def _proposition_index(self) -> dict[Node, int]:
        return self._index_among(self.subjects(functional=True))

    def _index_among(self, subjects: Ints) -> dict[Node, int]:
        if len(subjects) == self.size:
            return self.index
        return _places(self.names(subjects))

    def name(self, position: int) -> Node:
        """The node at a position."""
        return COMMUNITY if position == self.size else self.nodes[position]

    def names(self, positions: Ints) -> list[Node]:
        """The nodes at these positions."""
        if self.size in positions:
            return [self.name(position) for position in positions.tolist()]
        nodes = self.nodes
        return [nodes[position] for position in positions.tolist()]

    def seed_edges(self, p: Floats | None, n: Floats | None = None) -> Edges:
        """Those amounts as edges from the community."""
        if p is None:
            p = np.zeros(self.size)
        if n is None:
            n = np.zeros(self.size)
        seeds = np.flatnonzero(p + n)
        return Edges(np.full(len(seeds), self.size), seeds, p[seeds], n[seeds])

    def with_edges(self, referral: Edges, functional: Edges) -> "Network":
        """A copy with other edges, in which all nodes keep their roles."""
        other = copy.copy(self)
        other.referral = referral
        other.functional = functional
        other.scaled_from = None
        for name in _FROM_EDGES:
            vars(other).pop(name, None)
        return other

    def with_scaled(self, referral: Edges, functional: Edges) -> "Network":
        """`with_edges`, for the same edges in the same order, with other amounts.

        An amount that is 0 here must stay 0. The copy then gets its matrices from this
        network's, which is faster than making them anew.
        """
        other = self.with_edges(referral, functional)
        other.scaled_from = self if self.scaled_from is None else self.scaled_from
        return other

    def without_pair(self, source: int, target: int) -> "Network":
        """A copy in which the edges from `source` to `target` hold nothing."""
        kinds = []
        for edges in (self.referral, self.functional):
            of_source = np.flatnonzero(edges.source == source)
            kinds.append(_emptied(edges, of_source[edges.target[of_source] == target]))
        return self.with_scaled(*kinds)

    def without_user(self, user: int) -> "Network":
        """A copy in which a user has no role, and edges to or from them hold nothing.

        All nodes keep their positions.
        """
        kinds = []
        for edges in (self.referral, self.functional):
            is_touched = (edges.source == user) | (edges.target == user)
            kinds.append(_emptied(edges, np.flatnonzero(is_touched)))
        other = self.with_scaled(*kinds)
        is_other_node = np.arange(self.size) != user
        other.is_user = self.is_user & is_other_node
        other.is_proposition = self.is_proposition & is_other_node
        for name in _FROM_ROLES:
            vars(other).pop(name, None)
        return other

    def with_community(self, p: Floats | None, n: Floats) -> "Network":
        """A copy in which the community is a user, with this evidence of the seeds."""
        other = self.with_edges(self.referral + self.seed_edges(p, n), self.functional)
        other.nodes = [*self.nodes, COMMUNITY]
        other.size = self.size + 1
        other.index = {**self.index, COMMUNITY: self.size}
        other.is_user = np.append(self.is_user, True)
        other.is_proposition = np.append(self.is_proposition, False)
        for name in _FROM_ROLES:
            vars(other).pop(name, None)
        return other

    def counted_once(self) -> "Network":
        """A copy in which no edge is more than one observation."""
        referral = self.referral.counted_once()
        return self.with_edges(referral, self.functional.counted_once())

    def silenced(self, is_silent: Bools) -> "Network":
        """A copy with the same edges, in which those of some nodes hold nothing."""
        referral = self.referral.scaled(~is_silent[self.referral.source])
        functional = self.functional.scaled(~is_silent[self.functional.source])
        if self.scaled_from is None:
            return self.with_edges(referral, functional)
        return self.with_scaled(referral, functional)

    def without_word_of(self, witness: int) -> "Network":
        """A copy without the referrals that this witness gives."""
        referral = self.referral[self.referral.source != witness]
        return self.with_edges(referral, self.functional)

    def find(self, node: Any, role: str) -> int:
        """The position of a node. If it is missing, the error names its `role`."""
        try:
            if node in self.index:
                return self.index[node]
            is_later = node in self.later
        except TypeError:  # it cannot be hashed, so it is no node
            is_later = False
        if is_later:
            raise NodeNotFound(f"{role} {node!r} has not appeared by that time")
        raise NodeNotFound(self._why_missing(node, role))

    def _why_missing(self, node: Any, role: str) -> str:
        """Say that a node is not there, and what may have been meant."""
        said = f"{role} {node!r} is not in the graph"
        for other in self.nodes:
            if str(other) == str(node):
                return (
                    f"{said}, but {other!r} is: a {type(node).__name__} was given for "
                    f"a node of type {type(other).__name__}"
                )
        if isinstance(node, str):
            similar = self._similar_name(node)
            if similar is not None:
                return f"{said}; did you mean {similar!r}?"
        are_several = isinstance(node, Iterable) and not isinstance(node, str | bytes)
        if are_several and role in _FOR_SEVERAL:
            return f"{said}; for several {_FOR_SEVERAL[role]}"
        if role == "source":
            return Message(said, "for a newcomer's view, use {}", AS_SOURCE)
        return said

    def _similar_name(self, node: str) -> str | None:
        """The name that differs only in case or spaces, or by a typo, if any."""
        names = {x.casefold().strip(): x for x in self.nodes if isinstance(x, str)}
        key = node.casefold().strip()
        if key in names:
            return names[key]
        matches = get_close_matches(key, list(names)[:_MOST_COMPARED], 1, 0.8)
        if not matches:
            return None
        return names[matches[0]]

    def observer(self, node: Any) -> int:
        """The position of a source, which must be a user or the community."""
        if node is COMMUNITY:
            return self.index.get(node, self.size)
        position = self.find(node, "source")
        if not self.is_user[position]:
            raise NetworkXError(
                f"source {node!r} is only a proposition, so it holds no opinions; "
                "it can be the target of ebsl_functional_trust"
            )
        return position

    def subject(self, node: Any, functional: bool, method: str = "ebsl") -> int:
        """The position of a target, which must have this kind of trust."""
        position = self.find(node, "target")
        if functional and not self.is_proposition[position]:
            said = f"target {node!r} is no proposition: no functional edge ends there"
            way = Term(f"{method}_reputation", "--trust referral")
            raise NetworkXError(
                Message(said, "for trust in what it reports, use {}", way)
            )
        if not functional and not self.is_user[position]:
            said = f"target {node!r} is only a proposition, so it has no reputation"
            way = Term(f"{method}_functional_trust", "--trust functional")
            raise NetworkXError(Message(said, "use {}", way))
        return position

    def asks_functional(self, target: Any, trust: str | None) -> bool:
        """Which kind of trust is meant. Unless told: functional, for a proposition."""
        if trust is None:
            return bool(self.is_proposition[self.find(target, "target")])
        return check.one_of("trust", trust, KINDS) == FUNCTIONAL
