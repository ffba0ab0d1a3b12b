"""What a row and a matrix of opinions share: their figures, as arrays."""

from collections.abc import Collection, Container, Iterator, Mapping
from typing import Any

import numpy as np

from .._common.message import Message
from .._common.types import Floats, Ints, Node
from ..algebra._arrays import OpinionArray

#: The note beside a blocked node.
BLOCKED = Message("blocked, whatever others say")


class OpinionsByNode:
    """Opinions as arrays, whose first axis follows `index`.

    `notes` has what to say beside known cheats and blocked nodes, and `blocked` has the
    latter. If the result lacks some nodes of the network, `elsewhere` has all nodes,
    and advice for one who looks such a node up.
    """

    def __init__(
        self,
        index: Mapping[Node, int],
        opinions: OpinionArray,
        steps: Ints,
        notes: Mapping[Node, str] | None,
        blocked: Collection[Node],
        elsewhere: tuple[Container[Node], str] | None,
    ) -> None:
        self._index = index
        self._opinions = opinions
        self._steps = steps
        self._notes = {} if notes is None else notes
        self._blocked = blocked
        self._elsewhere = elsewhere

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Earlier releases stored these two only where they held something.
        vars(self).update({"_notes": {}, "_elsewhere": None} | state)
        if "_blocked" not in state:  # release 0.4.0 stored that only in words
            self._blocked = [x for x, note in self._notes.items() if note == BLOCKED]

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
        OpinionMap.to_pandas : All values as a table.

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
        OpinionMap.to_pandas : All values as a table.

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
        OpinionMap.to_pandas : All values as a table.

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
        OpinionMap.to_pandas : All values as a table.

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
        OpinionMap.to_pandas : All values as a table.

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
        OpinionMap.to_pandas : All values as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.expectation().tolist()
        [0.5, 0.7]
        """
        return self._opinions.expectation(a)

    @property
    def iterations(self) -> int:
        """The largest number of steps over the whole network that an observer needed.

        See Also
        --------
        OpinionMap.to_pandas : All values as a table.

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
            It has one axis of nodes for an `OpinionMap`, or two for an `OpinionMatrix`.
            The last axis has length 3.

        See Also
        --------
        OpinionMap.to_pandas : All values as a table.

        Examples
        --------
        >>> row = ebsl.ebsl_reputation(ebsl.from_ratings([("a", "b", 6, 2)]), "a")
        >>> row.to_numpy().shape
        (2, 3)
        """
        opinions = self._opinions
        shares = np.empty((*opinions.p.shape, 3))
        shares[..., 0] = opinions.p
        shares[..., 1] = opinions.n
        shares[..., 2] = opinions.c
        shares /= (opinions.p + opinions.n + opinions.c)[..., None]
        return shares


def _read_only(values: Floats) -> Floats:
    """A view through which the values cannot be changed."""
    view = values.view()
    view.flags.writeable = False
    return view
