"""Edge splitting: keep every path, and share each edge's evidence among its paths.

No evidence is counted twice, and none is dropped. But the paths must be listed one by
one, so the network must be small and have no loops.
"""

from collections import Counter

import networkx as nx

from ..algebra.opinion import Opinion
from ._paths import Routes


def split_edges(routes: Routes, max_paths: int) -> Opinion:
    """Return the consensus of all paths, in which each has its share of each edge."""
    graph = nx.DiGraph()
    for position, (tail, head, _, _) in enumerate(routes.edges):
        graph.add_edge(tail, head, position=position)
    graph.add_nodes_from([routes.source, routes.target])

    order = _topological_order(graph, routes)
    paths_to = _count_paths_to(graph, order, routes.source, max_paths)
    paths_from = _count_paths_from(graph, order, routes.target)

    shares = {}
    for tail, head, position in graph.edges(data="position"):
        paths_through = paths_to[tail] * paths_from[head]
        shares[tail, head] = routes.opinion(position) * (1 / paths_through)
    return routes.in_parallel(_opinions_of_paths(graph, routes, shares))


def _topological_order(graph: nx.DiGraph, routes: Routes) -> list[int]:
    """Order the nodes so that all edges lead forward, or name a loop in an error."""
    try:
        return list(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        components = nx.strongly_connected_components(graph)
        loop = next(nodes for nodes in components if len(nodes) > 1)
        raise nx.HasACycle(
            "edge splitting needs an acyclic network, but there is a loop through "
            f"{routes.network.nodes[min(loop)]!r}; use method='canonical'"
        ) from None


def _count_paths_to(
    graph: nx.DiGraph, order: list[int], source: int, max_paths: int
) -> Counter[int]:
    """Count the paths from the source to each node, and refuse over `max_paths`."""
    counts = Counter({source: 1})
    for node in order:
        counts[node] += sum(counts[tail] for tail in graph.predecessors(node))
        if counts[node] > max_paths:
            raise nx.NetworkXUnfeasible(
                f"edge splitting would follow more than max_paths={max_paths} paths; "
                "raise that, or use method='canonical'"
            )
    return counts


def _count_paths_from(graph: nx.DiGraph, order: list[int], target: int) -> Counter[int]:
    """Count the paths from each node to the target."""
    counts = Counter({target: 1})
    for node in reversed(order):
        counts[node] += sum(counts[head] for head in graph.successors(node))
    return counts


def _opinions_of_paths(
    graph: nx.DiGraph, routes: Routes, shares: dict[tuple[int, int], Opinion]
) -> list[Opinion]:
    """Return the opinion along each path, from the `shares` of its edges.

    Paths are followed back from the target, since `Routes.in_series` discounts in that
    order. Those that end alike then share the work on that end.
    """
    # Each entry is a node, with its opinion of the target along one path from it.
    stack = []
    for tail in graph.predecessors(routes.target):
        stack.append((tail, shares[tail, routes.target]))

    opinions = []
    while stack:
        node, opinion = stack.pop()
        if node == routes.source:
            opinions.append(opinion)
        for tail in graph.predecessors(node):
            stack.append((tail, routes.in_series([shares[tail, node], opinion])))
    return opinions
