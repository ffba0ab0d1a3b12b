"""Read-only mappings of opinions, backed by arrays of evidence."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import islice
from types import MappingProxyType
from typing import Any, overload

import numpy as np

from .._common import check
from .._common.errors import warn
from .._common.message import Message
from .._common.types import RANKINGS, Floats, Ints, Node
from ..algebra._arrays import OpinionArray
from ..algebra.colors import colors_of
from ..algebra.opinion import Opinion, _require_opinions
from ._notebook import matrix_table, row_table
from ._tables import import_pandas, node_index
from .changes import Change, Changes

__all__ = ["OpinionMap", "OpinionMatrix"]

BLOCKED = Message("blocked, whatever others say")


class _Opinions:
    """What both mappings share. The first axis of the arrays follows `index`."""

    #: If this result lacks some nodes of the network: all nodes, and advice for those.
    _elsewhere: tuple[Container[Node], str] = (), ""
    #: What to say beside the known cheats and the blocked nodes.
    _notes: Mapping[Node, Any] = MappingProxyType({})

    def __init__(
        self, index: Mapping[Node, int], opinions: OpinionArray, steps: Ints
    ) -> None:
        self._index = index
        self._opinions = opinions
        self._steps = steps

    def __iter__(self) -> Iterator[Node]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def __contains__(self, node: object) -> bool:
        return node in self._index

    @property
    def p(self) -> Floats:
        """The positive evidence, as a read-only array in graph order.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.p.tolist()
        [0.0, 6.0]
        """
        return _read_only(self._opinions.p)

    @property
    def n(self) -> Floats:
        """The negative evidence, as a read-only array in graph order.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.n.tolist()
        [0.0, 2.0]
        """
        return _read_only(self._opinions.n)

    @property
    def b(self) -> Floats:
        """The beliefs, as an array in graph order.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.b.tolist()
        [0.0, 0.6]
        """
        return _read_only(self._opinions.b)

    @property
    def d(self) -> Floats:
        """The disbeliefs, as an array in graph order.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.d.tolist()
        [0.0, 0.2]
        """
        return _read_only(self._opinions.d)

    @property
    def u(self) -> Floats:
        """The uncertainties, as an array in graph order.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.u.tolist()
        [1.0, 0.2]
        """
        return _read_only(self._opinions.u)

    def expectation(self, a: float = 0.5) -> Floats:
        """The expectations for the base rate `a`, as an array in graph order.

        Parameters
        ----------
        a : float, default 0.5
            The base rate.

        Returns
        -------
        ndarray
            ``b + a * u`` for each opinion.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.expectation().tolist()
        [0.5, 0.7]
        """
        return self._opinions.expectation(a)

    @property
    def iterations(self) -> int:
        """The most steps over the whole network that any observer took.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.iterations
        1
        """
        return int(self._steps.max(initial=0))

    def to_numpy(self) -> Floats:
        """A new array in graph order, whose last axis is ``b, d, u``.

        Returns
        -------
        ndarray
            With one axis for a row, or two for a matrix, and then one of length 3.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.to_numpy().shape
        (2, 3)
        """
        x = self._opinions
        out = np.empty((*x.p.shape, 3))
        out[..., 0], out[..., 1], out[..., 2] = x.p, x.n, x.c
        out /= (x.p + x.n + x.c)[..., None]
        return out


def _read_only(values: Floats) -> Floats:
    view = values.view()
    view.flags.writeable = False
    return view


class OpinionMap(_Opinions, Mapping[Node, Opinion]):
    """A mapping from node to `Opinion`, as the algorithms return it.

    It holds one observer's opinions of every target, or every observer's opinion
    of one target. Where no evidence arrives, the opinion is fully uncertain.

    See Also
    --------
    ebsl_reputation : Trust in users' word.
    Opinion : One opinion.

    Examples
    --------
    >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
    >>> row["b"]
    Opinion(b=0.6, d=0.2, u=0.2)
    """

    #: The observer's own position in the row, where there is no opinion; or -1.
    _own = -1
    #: If they were asked for: the numbers of each node's raters, and of those heard.
    _raters: Mapping[str, Ints] = MappingProxyType({})

    def __getitem__(self, node: Node) -> Opinion:
        if node not in self._index and node in self._elsewhere[0]:
            raise KeyError(f"{node!r} {self._elsewhere[1]}")
        x, i = self._opinions, self._index[node]
        return Opinion.from_evidence(x.p[i], x.n[i], x.c)

    def __repr__(self) -> str:
        shown = [f"{node!r}: {self[node]}" for node in islice(self, 2)]
        rest = [f"... {len(self) - 2} more"] if len(self) > 2 else []
        notes = (f"\n{node!r} is {x}" for node, x in islice(self.notes.items(), 3))
        return f"OpinionMap({{{', '.join(shown + rest)}}}){''.join(notes)}"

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
        return {node: x for node, x in self._notes.items() if node in self._index}

    def _repr_html_(self) -> str:
        return row_table(self, self.notes)

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        """The nodes, as for any mapping. Asking for floats is most likely a mistake."""
        if dtype is not None and np.dtype(dtype).kind == "f":
            warn(
                "a row was taken as a list of numbers, which gives its nodes and not "
                "its opinions; for colours use row.colors(G), and else row.to_numpy()"
            )
        types = set(map(type, self))
        plain = dtype is not None or (len(types) == 1 and types <= {int, float, str})
        return np.array(list(self), dtype) if plain else np.fromiter(self, object)

    def colors(self, nodes: Iterable[Node] | None = None) -> list[tuple[float, ...]]:
        """The colour of each opinion, for the ``node_color`` of NetworkX's drawings.

        Parameters
        ----------
        nodes : graph or list of nodes, optional
            The nodes, in the order of the drawing. One of which this row has no opinion
            is white. By default the row's own.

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
        found = [*map(tuple, colors_of(*self._opinions).tolist()), (1.0, 1.0, 1.0)]
        nodes = self if nodes is None else nodes
        return [found[self._index.get(x, -1)] for x in nodes]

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
            How many to return. All by default. An observer, who has no opinion of their
            own word, comes last either way; only blocked nodes are worse than that.
        a : float, default 0.5
            The base rate, which the opinions that are returned have too.
        by : {"expectation", "lower_bound", "upper_bound", "uncertainty", "conflict"}
            Order by ``expectation(a)``, or by an end of ``interval(level, a)``. The
            lower end puts the well attested among the best, and the upper end
            among the worst. "uncertainty" puts the least known first, and "conflict"
            the most disputed, by ``min(b, d)``.
        level : float, default 0.95
            The level of that interval.
        worst : bool, default False
            Turn the order round.

        Returns
        -------
        list of (node, Opinion)
            In the order that was asked for.

        See Also
        --------
        OpinionMap.to_pandas : All figures as a table.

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
        nodes, x = list(self), self._opinions[best]
        figures = np.column_stack([*x, x.p, x.n]).tolist()
        return [
            (nodes[i], Opinion._made_of(*each, float(x.c), float(a)))  # noqa: SLF001
            for i, each in zip(best.tolist(), figures, strict=True)
        ]

    def _order(self, a: float, by: str, level: float, worst: bool) -> Ints:
        x = self._opinions
        if check.one_of("by", by, RANKINGS) == "expectation":
            score = x.expectation(a)
        elif by in ("uncertainty", "conflict"):
            score = x.u if by == "uncertainty" else np.minimum(x.b, x.d)
        else:
            score = x.interval(level, a)[by == "upper_bound"]
        score = score if worst else -score
        place = np.zeros(len(score), dtype=np.int8)
        place[self._own : self._own + 1] = 1  # an empty slice for -1
        blocked = [self._index[k] for k, x in self.notes.items() if x == BLOCKED]
        place[blocked] = -1 if worst else 2
        return np.lexsort((score, place))

    def changes_from(self, earlier: Mapping[Node, Opinion]) -> Changes:
        """The nodes by how far their expectation moved, each with both opinions.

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
        old, new = dict(earlier.items()), dict(self.items())
        _require_opinions(*old.values())
        unknown = Opinion(0, 0, 1, c=self._opinions.c)
        changes = Changes(
            Change(x, old.get(x, unknown), new.get(x, unknown)) for x in new | old
        )
        changes.sort(key=lambda x: -abs(x.after.expectation() - x.before.expectation()))
        return changes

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
        OpinionMap.to_pandas : All figures as a table.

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


class OpinionMatrix(_Opinions, Mapping[Node, OpinionMap]):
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

    _is_reputation = False

    def __init__(
        self,
        index: Mapping[Node, int],
        targets: Mapping[Node, int],
        opinions: OpinionArray,
        steps: Ints,
    ) -> None:
        super().__init__(index, opinions, steps)
        self._targets = targets

    def __getitem__(self, source: Node) -> OpinionMap:
        if isinstance(source, tuple) and len(source) == 2 and source not in self._index:
            raise KeyError(
                f"{source} is no observer; for a pair, write "
                f"R[{source[0]!r}][{source[1]!r}]"
            )
        i = self._index[source]
        row = OpinionMap(self._targets, self._opinions[i], self._steps[i : i + 1])
        row._own = self._targets.get(source, -1) if self._is_reputation else -1  # noqa: SLF001
        row._elsewhere = self._elsewhere  # noqa: SLF001
        row._notes = self._notes or {}  # noqa: SLF001
        return row

    def _repr_html_(self) -> str:
        return matrix_table(self, self._targets)

    def __repr__(self) -> str:
        observers, targets = len(self), len(self._targets)
        return f"<OpinionMatrix of {observers} observers × {targets} targets>"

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
