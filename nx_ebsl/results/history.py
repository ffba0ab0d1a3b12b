"""One opinion over time."""

from collections.abc import Iterator
from typing import Any

from .._common.extras import import_pandas
from .._common.types import Bools, Node
from ..algebra._arrays import OpinionArray
from ..algebra.opinion import Opinion
from ..evidence import _times
from ._tables import OPINION_HEADER, Table, TableMapping, opinion_cells, share


class History(TableMapping[Any, Opinion]):
    """A read-only mapping from time, in any supported format, to `Opinion`.

    See Also
    --------
    ebsl_history : A verdict over time.
    draw_history : A history as a line.

    Examples
    --------
    >>> log = ebsl.EvidenceLog([("a", "b", 6, 2, "2024-01-31")])
    >>> history = ebsl.ebsl_history(log, "a", "b", times=["2024-02-01"])
    >>> history["2024-02-01"].b
    0.6
    """

    # Pickles of older releases may lack these two.
    _question: tuple[Node, Node, str] | None = None
    _is_blocked: Bools | None = None

    def __init__(
        self,
        caption: str,
        times: dict[float, Any],
        dated: bool,
        opinions: OpinionArray,
        *,
        question: tuple[Node, Node, str] | None = None,
        is_blocked: Bools | None = None,
    ) -> None:
        self._caption = caption
        #: Each time as it was asked for, under its tick (the time as a number).
        self._times = times
        #: Whether the times are dates, and not plain numbers.
        self._dated = dated
        #: One opinion for each time, in the same order.
        self._opinions = opinions
        #: The observer, the target and the rule's name.
        self._question = question
        #: For each time: whether the opinion is only the stand-in for a blocked node.
        self._is_blocked = is_blocked
        #: The position of each tick.
        self._index = {tick: position for position, tick in enumerate(times)}

    def __getitem__(self, time: Any) -> Opinion:
        try:
            tick = _times.moment("time", time, self._dated)[0]
            position = self._index[tick]
        except (KeyError, ValueError):
            raise KeyError(time) from None
        return self._at(position)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._times.values())

    def _at(self, position: int) -> Opinion:
        """Return the opinion at a position in the order of the times."""
        p = self._opinions.p[position]
        n = self._opinions.n[position]
        return Opinion.from_evidence(p, n, self._opinions.c)

    def _is_blocked_at(self, position: int) -> bool:
        """Tell whether the opinion at a position stands for a blocked node."""
        if self._is_blocked is None:
            return False
        return bool(self._is_blocked[position])

    def _moments(self) -> list[Any]:
        """Return the times in one spelling: all as datetimes, or all as numbers."""
        return [_times.shown(tick, self._dated) for tick in self._times]

    def _records(self) -> list[dict[str, Any]]:
        """Return each time with the figures of its opinion."""
        records = []
        for position, time in enumerate(self._moments()):
            if self._dated:
                time = time.isoformat()
            records.append({"time": time} | self._at(position).to_dict())
        return records

    def to_pandas(self) -> Any:
        """A DataFrame of ``b, d, u, p, n, expectation``, indexed by time.

        Returns
        -------
        DataFrame
            A row for each time.

        See Also
        --------
        ebsl_history : A verdict over time.
        draw_history : A history as a line.

        Examples
        --------
        >>> log = ebsl.EvidenceLog([("a", "b", 6, 2, "2024-01-31")])
        >>> history = ebsl.ebsl_history(log, "a", "b", times=["2024-02-01"])
        >>> history.to_pandas().b.tolist()
        [0.6]
        """
        pandas = import_pandas()
        index = pandas.Index(self._moments(), name="time")
        return pandas.DataFrame(self._opinions.columns(), index=index)

    def _table(self, shown: int | None = None) -> Table:
        """Return a row for each time, with the opinion and its expectation."""
        time_format = "%Y-%m-%d %H:%M" if self._dated else ".12g"
        rows = []
        for position, time in enumerate(self._moments()[:shown]):
            opinion = self._at(position)
            cells = [format(time, time_format)]
            cells += opinion_cells(opinion, is_blocked=self._is_blocked_at(position))
            cells.append(share(opinion.expectation()))
            rows.append(cells)
        return self._caption, ["time", *OPINION_HEADER, "expectation"], rows
