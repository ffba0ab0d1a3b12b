"""What `nx.write_edgelist` writes: two names, and a dict of attributes."""

import ast
import re

from ...evidence._table import cells
from ...evidence._table.table import Hints, Table
from .._source import Source
from . import graph

LINE = r"""([^\n{]*?)([ ,;|\t])(\{(?:['"].*)?\})[ \t]*(?:\n|$)"""


def read(source: Source, hints: Hints) -> Table:
    # Unlike `nx.parse_edgelist`, this names a bad line, and skips no short one.
    edges = []
    for number, line in enumerate(source.text().splitlines(), 1):
        parts = re.fullmatch(LINE, line)
        if parts is None and (not line.strip() or line.lstrip().startswith("#")):
            continue
        ends = parts[1].split(parts[2]) if parts else []
        try:
            if parts is None or len(ends) != 2:
                raise ValueError
            # NumPy's numbers print as np.float64(1.5).
            data = ast.literal_eval(re.sub(r"\bnp\.\w+(?=\()", "", parts[3]))
            edges.append((ends[0], ends[1], dict(data)))
        except (ValueError, SyntaxError, TypeError):
            raise ValueError(
                f"line {number}, {line[:60]!r}, is not two names and a dict; if names "
                "hold spaces, write the list with delimiter='\\t'"
            ) from None
    texts = list(dict.fromkeys(name for edge in edges for name in edge[:2]))
    numbers = None if hints.nodetype else cells.as_integers(texts)
    name = dict(zip(texts, numbers or texts, strict=True))
    named = [(name[u], name[v], data) for u, v, data in edges]
    return graph.of_edges(list(name.values()), named, True, source, hints)
