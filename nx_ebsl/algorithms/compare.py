"""The paper's six methods, side by side."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any

import networkx as nx

from .._common import check
from .._common.extras import import_pandas
from .._common.types import Node
from ..algebra.opinion import Opinion
from ..model._model import Ratings, snapshot_of, takes_model
from ..model._snapshot import Snapshot
from ..results._tables import OPINION_HEADER, Table, TableMapping, opinion_cells, share
from ._paths import Routes
from .canonical import MAX_SEARCH, _cut_short, _prune
from .flow import _flow

__all__ = ["Comparison", "compare_methods"]

_Result = Opinion | float | None


class Comparison(TableMapping[str, _Result]):
    """A read-only mapping from a method's name to its result; prints as a table.

    "flow_based" gives a number. "flow_sl", "sl_canonical", "ebsl_belief",
    "ebsl_sqrt_belief" and "ebsl_linear" give an `Opinion`. A method that could not
    answer gives None, and `notes` says why.

    See Also
    --------
    compare_methods : The paper's six methods side by side.

    Examples
    --------
    >>> methods = ebsl.compare_methods(ebsl.bridge_network(), 1, "P")
    >>> len(methods)
    6
    """

    def __init__(
        self, caption: str, results: dict[str, _Result], notes: dict[str, str]
    ) -> None:
        self._caption, self._results, self._notes = caption, results, notes

    def __getitem__(self, method: str) -> _Result:
        return self._results[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    @property
    def notes(self) -> Mapping[str, str]:
        """For each method that failed or was cut short, the reason.

        See Also
        --------
        compare_methods : The paper's six methods side by side.

        Examples
        --------
        >>> methods = ebsl.compare_methods(ebsl.bridge_network(), 1, "P")
        >>> "ebsl_belief" in methods.notes
        False
        """
        return MappingProxyType(self._notes)

    def _records(self) -> list[dict[str, Any]]:
        records = []
        for method, x in self.items():
            figures = {name: getattr(x, name, None) for name in "bdupn"}
            figures["expectation"] = x.expectation() if isinstance(x, Opinion) else x
            note = self._notes.get(method, "")
            records.append({"method": method, **figures, "note": note})
        return records

    def to_pandas(self) -> Any:
        """A row for each method. The flow-based number is under ``expectation``.

        Returns
        -------
        DataFrame
            A row for each method.

        See Also
        --------
        compare_methods : The paper's six methods side by side.

        Examples
        --------
        >>> methods = ebsl.compare_methods(ebsl.bridge_network(), 1, "P")
        >>> len(methods.to_pandas())
        6
        """
        return import_pandas().DataFrame(self._records()).set_index("method")

    def _table(self, shown: int | None = None) -> Table:
        header = ["method", *OPINION_HEADER, "expectation"]
        rows = []
        for method, x in self.items():
            cells: list[str] = [""] * 6
            if isinstance(x, Opinion):
                cells = [*opinion_cells(x), share(x.expectation())]
            elif x is not None:
                cells[-1] = share(x)
            note = [self._notes.get(method, "")] if self._notes else []
            rows.append([method, *cells, *note])
        return self._caption, [*header, "note"] if self._notes else header, rows[:shown]


@takes_model(refuses=["g", "blocked"])
def compare_methods(
    G: Ratings,
    source: Node,
    target: Node,
    *,
    alpha: float = 1,
    trust: str | None = None,
    max_search: float = MAX_SEARCH,
    **settings: Any,
) -> Comparison:
    """What each of the paper's six methods makes of `target`, as `source` sees it.

    `relay_limit` and `robust` apply to the three EBSL rows. `seeds` apply to those and
    to flow-SL, and to the canonical form if the source is `COMMUNITY`.

    Parameters
    ----------
    G : NetworkX graph, EvidenceLog or TrustModel
        The network, with its evidence on the edges.
    source : node
        The observer, or `COMMUNITY`.
    target : node
        The node to judge.
    alpha : float, default 1
        For `flow_reputation`, which has no observer. At 1, unlike that function's
        default, no starting values enter, and the paper's row is reproduced.

    Returns
    -------
    Comparison
        Each method's verdict under its name.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        Trust in a thing, or in someone's word. By default functional if the target is
        a proposition.
    max_search : int, default 5,000,000
        Stop adding paths to a canonical form after looking at this many edges, and
        warn. The form is still canonical, but may lack its least certain paths.
    **settings
        Those of `TrustModel`, but for ``g`` and ``blocked``.

    Raises
    ------
    NetworkXError
        If an edge has bad evidence or an unknown kind.
    NodeNotFound
        If a node that is named is not in the network.

    See Also
    --------
    sl_trust : The verdict of classic Subjective Logic.
    draw_opinion_triangle : Opinions as points.

    Examples
    --------
    >>> ebsl.compare_methods(ebsl.bridge_network(), 1, "P")
    Functional trust of 1 in P
    method            belief  disbelief  uncertainty         p        n  expectation
    flow_based                                                                0.4009
    flow_sl           0.0244     0.2200       0.7556     0.065    0.582       0.4022
    sl_canonical      0.0136     0.1227       0.8636     0.032    0.284       0.4455
    ebsl_belief       0.0954     0.8588       0.0458     4.165   37.487       0.1183
    ebsl_sqrt_belief  0.0970     0.8730       0.0301     6.454   58.090       0.1120
    ebsl_linear       0.0001     0.0006       0.9994  0.000125  0.00113       0.4998
    """
    linear = snapshot_of(G, g="linear", **settings)
    belief = linear.replace(g="belief")
    check.limit("max_search", max_search)
    alpha = check.fraction("alpha", alpha)
    routes = Routes.between(belief, source, target, trust)
    notes = {}

    def canonical() -> Opinion:
        pruning = _prune(belief, routes, max_search)
        if not pruning.complete:
            notes["sl_canonical"] = _cut_short(max_search)
        return pruning.opinion

    def recursive(model: Snapshot) -> Opinion:
        return model.answer(source, target, routes.functional)

    methods: dict[str, Callable[[], _Result]] = {
        "flow_based": lambda: _flow(belief, alpha, None)[target],
        "flow_sl": partial(recursive, belief.flow_sl()),
        "sl_canonical": canonical,
        "ebsl_belief": partial(recursive, belief),
        "ebsl_sqrt_belief": partial(recursive, belief.replace(g="sqrt_belief")),
        "ebsl_linear": partial(recursive, linear),
    }
    results: dict[str, _Result] = {}
    for name, method in methods.items():
        try:
            results[name] = method()
        except (nx.PowerIterationFailedConvergence, ValueError) as error:
            results[name], notes[name] = None, str(error)
    asked = "Functional" if routes.functional else "Referral"
    caption = f"{asked} trust of {source} in {target}"
    if (rule := belief.settings).robust or rule.relay_limit or rule.caution(source):
        caption += f". EBSL: {rule.rule_for(source)}"
    return Comparison(caption, results, notes)
