"""The paper's six methods, side by side."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any

import networkx as nx

from .._common import check
from .._common.extras import import_pandas
from .._common.types import Node
from ..algebra.opinion import Opinion
from ..model._calls import Ratings, snapshot_of, takes_model
from ..model._settings import Settings
from ..model._snapshot import Snapshot
from ..results._tables import OPINION_HEADER, Table, TableMapping, opinion_cells, share
from ._paths import Routes
from .canonical import MAX_SEARCH, _cut_short, _prune
from .flow import _flow

__all__ = ["Comparison", "compare_methods"]

#: What a method gives: an opinion, the flow-based number, or None if it failed.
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
        self._caption = caption
        self._results = results
        self._notes = notes

    def __getitem__(self, method: str) -> _Result:
        return self._results[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    @property
    def notes(self) -> Mapping[str, str]:
        """For each method that failed or was stopped early, the reason.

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
        """Return each method with its figures and its note."""
        return [
            {"method": method, **_figures(result), "note": self._notes.get(method, "")}
            for method, result in self.items()
        ]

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
        """Return a row for each method, and a column of notes if there are any."""
        header = ["method", *OPINION_HEADER, "expectation"]
        if self._notes:
            header.append("note")
        rows = []
        for method, result in self.items():
            cells = [method, *_cells(result)]
            if self._notes:
                cells.append(self._notes.get(method, ""))
            rows.append(cells)
        return self._caption, header, rows[:shown]


def _figures(result: _Result) -> dict[str, float | None]:
    """Return a result's figures by name. A plain number counts as the expectation."""
    names = ("b", "d", "u", "p", "n")
    if isinstance(result, Opinion):
        figures = {name: getattr(result, name) for name in names}
        return {**figures, "expectation": result.expectation()}
    return {**dict.fromkeys(names), "expectation": result}


def _cells(result: _Result) -> list[str]:
    """Return the table's cells for an opinion and its expectation."""
    if isinstance(result, Opinion):
        return [*opinion_cells(result), share(result.expectation())]
    no_opinion = [""] * len(OPINION_HEADER)
    if result is None:
        return [*no_opinion, ""]
    return [*no_opinion, share(result)]


@takes_model(refuses=["g", "blocked", "cutoff"])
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
    """The trust of `source` in `target`, by each of the paper's six methods.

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
        For `flow_reputation`, which has no observer. With 1, the starting values have
        no effect, and the result matches the paper's. That function itself has a
        different default.

    Returns
    -------
    Comparison
        Each method's verdict under its name.

    Other Parameters
    ----------------
    trust : {"functional", "referral"}, optional
        "functional" is trust in a thing, and "referral" is trust in what a user
        reports. By default functional if the target is a proposition (a rated thing).
    max_search : int, default 5,000,000
        The search for the paths of the canonical form stops with a warning after it has
        examined this many edges. The form is then still canonical, but may lack its
        least certain paths.
    **settings
        Any setting of `TrustModel` except ``g``, ``blocked`` and ``cutoff``.

    Raises
    ------
    NetworkXError
        If an edge has invalid evidence or an unknown kind.
    NodeNotFound
        If a node that you name is not in the network.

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
    # The linear rule comes first, since it is the only one that accepts a theta.
    linear = snapshot_of(G, g="linear", **settings)
    belief = linear.replace(g="belief")
    check.limit("max_search", max_search)
    alpha = check.fraction("alpha", alpha)
    routes = Routes.between(belief, source, target, trust)

    # The methods in the order of the paper's table, each with its settings.
    snapshots: dict[str, Snapshot] = {
        "flow_based": belief,
        "flow_sl": belief.flow_sl(),
        "sl_canonical": belief,
        "ebsl_belief": belief,
        "ebsl_sqrt_belief": belief.replace(g="sqrt_belief"),
        "ebsl_linear": linear,
    }
    results: dict[str, _Result] = {}
    notes: dict[str, str] = {}
    for method, snapshot in snapshots.items():
        try:
            if method == "flow_based":
                results[method] = _flow(snapshot, alpha, start=None)[target]
            elif method == "sl_canonical":
                pruning = _prune(snapshot, routes, max_search)
                results[method] = pruning.opinion
                if not pruning.complete:
                    notes[method] = _cut_short(max_search)
            else:
                results[method] = snapshot.answer(source, target, routes.functional)
        except (nx.PowerIterationFailedConvergence, ValueError) as error:
            # One method's failure must not hide the answers of the others.
            results[method] = None
            notes[method] = str(error)

    caption = _caption(source, target, routes.functional, belief.settings)
    return Comparison(caption, results, notes)


def _caption(source: Node, target: Node, functional: bool, settings: Settings) -> str:
    """Say what was asked, and name the rule of the EBSL rows if it may surprise."""
    kind = "Functional" if functional else "Referral"
    caption = f"{kind} trust of {source} in {target}"
    if settings.robust or settings.relay_limit or settings.caution(source):
        caption += f". EBSL: {settings.rule_for(source)}"
    return caption
