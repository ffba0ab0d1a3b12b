"""Read-only mappings of opinions, backed by arrays of evidence."""

from collections.abc import Collection, Container, Iterable, Mapping
from itertools import islice
from types import MappingProxyType
from typing import Any, overload

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.types import RANKINGS, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion, require_opinions
from ._by_node import OpinionsByNode
from ._notebook import matrix_table, row_table
from ._tables import import_pandas, node_index
from .changes import Change, Changes

__all__ = ["OpinionMap", "OpinionMatrix"]

#: The colour of a node of which a row has no opinion.
_WHITE = (1.0, 1.0, 1.0)


class OpinionMap(OpinionsByNode, Mapping[Node, Opinion]):
    """A mapping from node to `Opinion`, as the algorithms return it.

    It holds one observer's opinions of every target, or every observer's opinion
    of one target. Where no evidence arrives, the opinion is fully uncertain.

    See Also
    --------
    ebsl_reputation : Trust in what users report.
    Opinion : One opinion.

    Examples
    --------
    >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
    >>> row["b"]
    Opinion(b=0.6, d=0.2, u=0.2)
    """

    # For rows that an earlier release pickled without these.
    _own: int | None = None
    _raters: Mapping[str, Ints] = MappingProxyType({})
    _is_about_blocked = False

    def __init__(
        self,
        index: Mapping[Node, int],
        opinions: OpinionArray,
        steps: Ints,
        *,
        own: int | None = None,
        rater_counts: Mapping[str, Ints] | None = None,
        notes: Mapping[Node, str] | None = None,
        blocked: Collection[Node] = (),
        is_about_blocked: bool = False,
        elsewhere: tuple[Container[Node], str] | None = None,
    ) -> None:
        super().__init__(index, opinions, steps, notes, blocked, elsewhere)
        #: The place at which an observer meets themselves, and has no opinion.
        self._own = own
        #: If asked for: the numbers of each node's raters, and of those who are heard.
        self._raters = {} if rater_counts is None else rater_counts
        #: Whether these are all observers' opinions of one blocked node.
        self._is_about_blocked = is_about_blocked

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if self._own == -1:  # which earlier releases stored for none
            self._own = None

    def __getitem__(self, node: Node) -> Opinion:
        if node not in self._index and self._elsewhere is not None:
            all_nodes, advice = self._elsewhere
            if node in all_nodes:
                raise KeyError(f"{node!r} {advice}")
        place = self._index[node]
        opinions = self._opinions
        return Opinion.from_evidence(opinions.p[place], opinions.n[place], opinions.c)

    def __repr__(self) -> str:
        shown = [f"{node!r}: {self[node]}" for node in islice(self, 2)]
        if len(self) > 2:
            shown.append(f"... {len(self) - 2} more")
        lines = ["OpinionMap({" + ", ".join(shown) + "})"]
        for node, note in islice(self.notes.items(), 3):
            lines.append(f"{node!r} is {note}")
        return "\n".join(lines)

    @property
    def notes(self) -> dict[Node, str]:
        """For each known cheat and each blocked node, a few words that say so.

        See Also
        --------
        TrustModel : Its ``seeds`` and ``blocked``.

        Examples
        --------
        >>> ebsl.ebsl_reputation(ebsl.market_network(), "ada", blocked=["gus"]).notes
        {'gus': 'blocked, whatever others say'}
        """
        return {node: note for node, note in self._notes.items() if node in self}

    def _repr_html_(self) -> str:
        return row_table(self, self.notes, blocked_in(self))

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        """The nodes, as for any mapping. Asking for floats is most likely a mistake."""
        if dtype is not None and np.dtype(dtype).kind == "f":
            warn(
                "a row was taken as a list of numbers, which gives its nodes and not "
                "its opinions; for colours use row.colors(G), and else row.to_numpy()"
            )
        types = set(map(type, self))
        are_alike = len(types) == 1 and types <= {int, float, str}
        if dtype is None and not are_alike:
            return np.fromiter(self, object)
        return np.array(list(self), dtype)

    def colors(self, nodes: Iterable[Node] | None = None) -> list[tuple[float, ...]]:
        """The colour of each opinion, for the ``node_color`` of NetworkX's drawings.

        Parameters
        ----------
        nodes : graph or list of nodes, optional
            The nodes, in the order of the drawing. A node that is not in this mapping
            is white. By default the nodes of this mapping.

        Returns
        -------
        list of tuples
            Red, green and blue, as `opinion_color` gives them.

        See Also
        --------
        opinion_color : The colour of one opinion.
        draw_trust_network : A network, shaded by opinions.

        Examples
        --------
        >>> G = ebsl.market_network()
        >>> nx.draw(G, node_color=ebsl.ebsl_reputation(G, "ada").colors(G))
        """
        colors = colors_of(*self._opinions).tolist()
        by_node = dict(zip(self, map(tuple, colors), strict=True))
        if nodes is None:
            nodes = self
        return [by_node.get(node, _WHITE) for node in nodes]

    def ranked(
        self,
        k: int | None = None,
        a: float = 0.5,
        *,
        by: str = "expectation",
        level: float = 0.95,
        worst: bool = False,
    ) -> list[tuple[Node, Opinion]]:
        """The `k` best nodes with their opinions, best first; ties in graph order.

        Parameters
        ----------
        k : int, optional
            How many to return. All by default. The observer has no opinion of
            themselves, and comes last with or without `worst`. Only blocked nodes rank
            as worse.
        a : float, default 0.5
            The base rate. The returned opinions have it too.
        by : {"expectation", "lower_bound", "upper_bound", "uncertainty", "conflict"}
            Order by ``expectation(a)``, or by an end of ``interval(level, a)``. Use
            "lower_bound" to find the best nodes that also have much evidence, and
            "upper_bound" to find the worst such nodes. "uncertainty" puts the least
            known first, and "conflict" the most disputed, by ``min(b, d)``.
        level : float, default 0.95
            The level of that interval.
        worst : bool, default False
            Reverse the order, so that the worst come first.

        Returns
        -------
        list of (node, Opinion)
            In the order that was asked for.

        See Also
        --------
        OpinionMap.to_pandas : All values as a table.

        Examples
        --------
        >>> G = nx.DiGraph()
        >>> G.add_edge("me", "new", p=9, n=0)
        >>> G.add_edge("me", "proven", p=900, n=100)
        >>> row = ebsl.ebsl_reputation(G, "me")
        >>> row.ranked(1)[0][0], row.ranked(1, by="lower_bound")[0][0]
        ('new', 'proven')
        """
        if k is not None:
            check.count("k", k)
        best = self._order(a, by, level, check.flag("worst", worst))[:k]
        nodes = list(self)
        opinions = self._opinions[best]
        figures = np.column_stack([*opinions, opinions.p, opinions.n]).tolist()
        c = float(opinions.c)
        make = Opinion._made_of  # noqa: SLF001 - these figures need no checks
        return [
            (nodes[place], make(*of_node, c, float(a)))
            for place, of_node in zip(best.tolist(), figures, strict=True)
        ]

    def _order(self, a: float, by: str, level: float, worst: bool) -> Ints:
        """The places of the nodes, in the order that `ranked` describes."""
        scores = _scores(self._opinions, check.one_of("by", by, RANKINGS), a, level)
        if not worst:
            scores = -scores
        # Nodes go first by their group, and then by their score.
        groups = np.zeros(len(scores), dtype=np.int8)
        if self._own is not None:
            groups[self._own] = 1
        blocked = [self._index[node] for node in self._blocked if node in self]
        groups[blocked] = -1 if worst else 2
        return np.lexsort((scores, groups))

    def changes_from(self, earlier: Mapping[Node, Opinion]) -> Changes:
        """The nodes with both opinions, sorted by the change in their expectation.

        Parameters
        ----------
        earlier : OpinionMap, or dict from node to Opinion
            Another answer, such as that of ``model.replace(until=...)``. A node that
            one of the two lacks is fully uncertain there.

        Returns
        -------
        Changes
            A list of ``(node, before, after)``, with the largest move up or down first.

        See Also
        --------
        ebsl_history : One verdict at many times.

        Examples
        --------
        >>> log = ebsl.random_market_log(seed=1)
        >>> before = ebsl.ebsl_reputation(log, 0, until="2024-03-01")
        >>> ebsl.ebsl_reputation(log, 0).changes_from(before)[0].node
        3
        """
        if not isinstance(earlier, Mapping):
            raise TypeError(f"earlier must map nodes to opinions, got {earlier!r}")
        before = dict(earlier.items())
        after = dict(self.items())
        require_opinions(*before.values())
        unknown = Opinion(0, 0, 1, c=self._opinions.c)
        changes = [
            Change(node, before.get(node, unknown), after.get(node, unknown))
            for node in after | before
        ]
        changes.sort(key=_size_of_move, reverse=True)
        return Changes(
            changes,
            blocked_before=blocked_in(earlier),
            blocked_after=blocked_in(self),
        )

    @overload
    def to_dict(self, figure: None = None) -> dict[Node, dict[str, float]]: ...
    @overload
    def to_dict(self, figure: str) -> dict[Node, float]: ...
    def to_dict(self, figure: str | None = None) -> dict[Node, Any]:
        """From node to its ``b, d, u, p, n, expectation``, or to one of those.

        Parameters
        ----------
        figure : {"expectation", "b", "d", "u", "p", "n"}, optional
            Give ``{node: number}``, as NetworkX's functions do. With
            ``count_raters=True``, there are also "raters" and "heard".

        Returns
        -------
        dict
            Ready for `nx.set_node_attributes`, and so for GraphML or GEXF.

        See Also
        --------
        OpinionMap.to_pandas : All values as a table.

        Examples
        --------
        >>> G = ebsl.loop_network()
        >>> nx.set_node_attributes(G, ebsl.ebsl_functional_trust(G, 3).to_dict())
        >>> G.nodes["P"]["b"]
        0.75
        >>> ebsl.ebsl_functional_trust(G, 3).to_dict("b")
        {'P': 0.75}
        """
        columns = self._opinions.columns()
        if figure is not None:
            every = {**columns, **self._raters}
            values = every[check.one_of("figure", figure, every)]
            return dict(zip(self, values.tolist(), strict=True))
        rows = np.column_stack(list(columns.values())).tolist()
        return {
            node: dict(zip(columns, row, strict=True))
            for node, row in zip(self, rows, strict=True)
        }

    def to_pandas(self) -> Any:
        """A DataFrame of ``b, d, u, p, n, expectation``, indexed by node.

        With ``count_raters=True``, it also has ``raters`` and ``heard``.

        Returns
        -------
        DataFrame
            A row for each node. ``pd.DataFrame(row)`` would give only the names.

        See Also
        --------
        OpinionMap.ranked : The best or the worst nodes.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.to_pandas().b.tolist()
        [0.0, 0.6]
        """
        columns = {**self._opinions.columns(), **self._raters}
        return import_pandas().DataFrame(columns, index=node_index(self, "node"))


def _scores(opinions: OpinionArray, by: str, a: float, level: float) -> Floats:
    """The figure of each opinion by which to rank it."""
    if by == "expectation":
        return opinions.expectation(a)
    if by == "uncertainty":
        return opinions.u
    if by == "conflict":
        return np.minimum(opinions.b, opinions.d)
    lower, upper = opinions.interval(level, a)
    return lower if by == "lower_bound" else upper


def _size_of_move(change: Change) -> float:
    """How far an expectation moved, up or down."""
    return abs(change.after.expectation() - change.before.expectation())


def blocked_in(row: Mapping[Node, Opinion]) -> Collection[Node]:
    """The nodes of a row whose opinion is that of a blocked node, and no real one."""
    if not isinstance(row, OpinionMap):
        return ()
    if row._is_about_blocked:  # noqa: SLF001 - the one door to this, for our tables
        return row
    return row._blocked  # noqa: SLF001 - as above


class OpinionMatrix(OpinionsByNode, Mapping[Node, OpinionMap]):
    """A mapping from observer to `OpinionMap`: ``result[source][target]``.

    See Also
    --------
    all_pairs_ebsl_reputation : All observers, one row at a time.
    draw_evidence_matrix : All pairs as a picture.

    Examples
    --------
    >>> R = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]))
    >>> R["a"]["b"].b
    0.6
    """

    # For matrices that an earlier release pickled without it.
    _is_reputation = False

    def __init__(
        self,
        index: Mapping[Node, int],
        targets: Mapping[Node, int],
        opinions: OpinionArray,
        steps: Ints,
        *,
        is_reputation: bool = False,
        notes: Mapping[Node, str] | None = None,
        blocked: Collection[Node] = (),
        elsewhere: tuple[Container[Node], str] | None = None,
    ) -> None:
        super().__init__(index, opinions, steps, notes, blocked, elsewhere)
        self._targets = targets
        self._is_reputation = is_reputation

    def __getitem__(self, source: Node) -> OpinionMap:
        if isinstance(source, tuple) and len(source) == 2 and source not in self._index:
            raise KeyError(
                f"{source} is no observer; for a pair, write "
                f"R[{source[0]!r}][{source[1]!r}]"
            )
        place = self._index[source]
        return OpinionMap(
            self._targets,
            self._opinions[place],
            self._steps[place : place + 1],
            own=self._targets.get(source) if self._is_reputation else None,
            notes=self._notes,
            blocked=self._blocked,
            elsewhere=self._elsewhere,
        )

    def _repr_html_(self) -> str:
        return matrix_table(self, self._targets)

    def __repr__(self) -> str:
        return (
            f"<OpinionMatrix of {len(self)} observers × {len(self._targets)} targets>"
        )

    def to_dict(self) -> dict[Node, dict[Node, dict[str, float]]]:
        """From observer to the ``to_dict()`` of their row.

        Returns
        -------
        dict
            With a dict for each pair, so it is large for a large network.

        See Also
        --------
        OpinionMap.to_dict : One observer's row.

        Examples
        --------
        >>> R = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]))
        >>> R.to_dict()["a"]["b"]["p"]
        6.0
        """
        return {source: row.to_dict() for source, row in self.items()}

    def to_pandas(self) -> Any:
        """A DataFrame of ``b, d, u, p, n, expectation``, indexed by pair.

        Returns
        -------
        DataFrame
            A row for each pair of observer and target.

        See Also
        --------
        all_pairs_ebsl_reputation : All observers, one row at a time.
        draw_evidence_matrix : All pairs as a picture.

        Examples
        --------
        >>> R = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]))
        >>> len(R.to_pandas())
        4
        """
        pandas = import_pandas()
        index = pandas.MultiIndex(
            levels=[node_index(self, "source"), node_index(self._targets, "target")],
            codes=np.indices(self.p.shape).reshape(2, -1),
            names=["source", "target"],
        )
        columns = {name: x.ravel() for name, x in self._opinions.columns().items()}
        return pandas.DataFrame(columns, index=index)
