"""The range in which all solutions lie."""

from typing import Any

import numpy as np

from .._common.text import plural
from .._common.types import Floats, Node
from ._tables import PrintsAsTable, Table, import_pandas, node_index, share
from .mappings import OpinionMap

#: The rows that a table shows.
_ROWS = 10
#: Two expectations that are this close count as equal.
_MEETING = 1e-6


class SolutionRange(PrintsAsTable, tuple[OpinionMap, OpinionMap]):
    """The pair ``(lowest, highest)`` of `ebsl_solution_range`; prints as a table.

    Attributes
    ----------
    lowest, highest : OpinionMap
        Every solution's expectation of a node lies between those of these two.
    complete : bool
        False if ``max_iter`` was reached. The range is still valid, but more steps may
        narrow it.
    """

    #: The table's first words, which name the observer.
    _caption: str
    complete: bool

    def __new__(
        cls, lowest: OpinionMap, highest: OpinionMap, caption: str, complete: bool
    ) -> "SolutionRange":
        self = super().__new__(cls, (lowest, highest))
        self._caption = caption
        self.complete = complete
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.lowest, self.highest, self._caption, self.complete

    @property
    def lowest(self) -> OpinionMap:
        """The opinions with the least praise and the most blame."""
        return self[0]

    @property
    def highest(self) -> OpinionMap:
        """The opinions with the most praise and the least blame."""
        return self[1]

    @property
    def open_nodes(self) -> list[Node]:
        """The nodes whose two expectations differ by over 1e-6, the widest first."""
        nodes = list(self.lowest)
        widths = self._widths()
        widest_first = np.argsort(-widths, kind="stable")
        return [nodes[place] for place in widest_first if widths[place] > _MEETING]

    def _widths(self) -> Floats:
        """For each node, the distance between its two expectations."""
        widths = self.highest.expectation() - self.lowest.expectation()
        return np.maximum(widths, 0)  # where they meet, rounding can swap them

    def _columns(self) -> dict[str, Floats]:
        """The figures of all nodes, in graph order."""
        return {
            "lowest": self.lowest.expectation(),
            "highest": self.highest.expectation(),
            "width": self._widths(),
        }

    def _records(self) -> list[dict[str, Any]]:
        columns = self._columns()
        records = []
        for place, node in enumerate(self.lowest):
            figures = {name: column[place] for name, column in columns.items()}
            records.append({"node": node, **figures})
        return records

    def _summary(self) -> dict[str, Any]:
        return {"caption": self._caption, "complete": self.complete}

    def to_pandas(self) -> Any:
        """A DataFrame of both expectations and their distance, indexed by node."""
        index = node_index(self.lowest, "node")
        return import_pandas().DataFrame(self._columns(), index=index)

    def _table(self, shown: int = _ROWS) -> Table:
        """Return a row for each node: the widest first, and then in graph order."""
        nodes = list(self.lowest)
        columns = self._columns()
        widths = np.where(columns["width"] > _MEETING, columns["width"], 0)
        rows = []
        for place in np.argsort(-widths, kind="stable")[:shown]:
            figures = [share(column[place]) for column in columns.values()]
            rows.append([str(nodes[place]), *figures])
        if len(nodes) > shown:
            rows.append([f"{len(nodes) - shown:,} more", "", "", ""])
        return self._caption, ["node", *columns], rows

    def _footnotes(self) -> list[str]:
        """Say whether the range has closed, and what follows from that."""
        open_count = len(self.open_nodes)
        if open_count == 0:
            return ["The range is closed: all solutions give these expectations."]
        notes = [
            f"The range is open for {open_count:,} of "
            f"{plural(len(self.lowest), 'node')}. That does not prove that there is a "
            "second solution."
        ]
        if not self.complete:
            notes.append(
                f"It was still narrowing after {plural(self.lowest.iterations, 'step')}"
                "; a larger max_iter allows more."
            )
        return notes
