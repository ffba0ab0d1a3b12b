"""The example log that ships with the package."""

from importlib import resources

import networkx as nx

from .ratings import read_evidence

__all__ = ["market_network"]


def market_network() -> nx.DiGraph:
    """A small, made-up market: eight customers rate each other and three garages.

    Returns
    -------
    DiGraph
        Its edges have the attributes ``p``, ``n`` and ``kind``.

    See Also
    --------
    random_market_log : Made-up ratings with times.

    Examples
    --------
    >>> row = ebsl.ebsl_functional_trust(ebsl.market_network(), "ada")
    >>> [garage for garage, _ in row.ranked()]
    ['Oak Garage', 'Hill Motors', 'Quick Fix']
    """
    with (resources.files("nx_ebsl") / "data" / "market.csv").open("rb") as file:
        return read_evidence(file)
