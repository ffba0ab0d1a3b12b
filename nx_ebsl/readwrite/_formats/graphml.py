"""GraphML."""

from networkx.readwrite.graphml import GraphMLReader

from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph


def read(source: Source, hints: Hints) -> Table:
    text = graph.xml_of(source).replace(
        "<graphml>", f'<graphml xmlns="{GraphMLReader.NS_GRAPHML}">', 1
    )
    # `nx.read_graphml` would give the first of several graphs, without a word.
    graphs = list(GraphMLReader(force_multigraph=True)(string=text))
    if not graphs:
        raise ValueError("it holds no graph")
    table = graph.of_graph(graphs[0], source, hints)
    if len(graphs) > 1:
        table.doubt(
            f"only the first of {len(graphs)} graphs was read; save each by itself"
        )
    return table
