"""One opinion over time."""

from collections.abc import Iterator
from typing import Any

from .._common.extras import import_pandas
from ..algebra._arrays import OpinionArray
from ..algebra.opinion import Opinion
from ..evidence import _times
from ._tables import OPINION_HEADER, Table, TableMapping, opinion_cells, share


class History(TableMapping[Any, Opinion]):
    """A read-only mapping from time, in any spelling, to `Opinion`.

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

    #: The observer, the target and the rule. Older pickles have only the caption.
    _question: tuple[Any, Any, str] | None = None

    def __init__(
        self, caption: str, times: dict[float, Any], dated: bool, opinions: OpinionArray
    ) -> None:
        self._caption, self._dated, self._opinions = caption, dated, opinions
        #: Each time as it was asked for, under its tick.
        self._times = times
        self._index = {tick: i for i, tick in enumerate(times)}

    def __getitem__(self, time: Any) -> Opinion:
        try:
            i = self._index[_times.moment("time", time, self._dated)[0]]
        except (KeyError, ValueError):
            raise KeyError(time) from None
        return self._at(i)

    def _at(self, i: int) -> Opinion:
        x = self._opinions
        return Opinion.from_evidence(x.p[i], x.n[i], x.c)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._times.values())

    def _moments(self) -> list[Any]:
        return [_times.shown(tick, self._dated) for tick in self._times]

    def _records(self) -> list[dict[str, Any]]:
        times = (x.isoformat() if self._dated else x for x in self._moments())
        return [{"time": x} | self._at(i).to_dict() for i, x in enumerate(times)]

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
        index = import_pandas().Index(self._moments(), name="time")
        return import_pandas().DataFrame(self._opinions.columns(), index=index)

    def _table(self, shown: int | None = None) -> Table:
        rows, form = [], "%Y-%m-%d %H:%M" if self._dated else ".12g"
        for i, time in enumerate(self._moments()[:shown]):
            x = self._at(i)
            rows.append([format(time, form), *opinion_cells(x), share(x.expectation())])
        return self._caption, ["time", *OPINION_HEADER, "expectation"], rows
