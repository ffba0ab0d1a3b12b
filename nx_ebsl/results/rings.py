"""Groups that praise themselves."""

from dataclasses import dataclass, field, fields
from typing import Any

from .._common.extras import import_pandas
from .._common.types import Node
from ._plain import plain
from ._tables import Figure, Table, TableList, amount, some_names

__all__ = ["Ring", "Rings"]


@dataclass(frozen=True)
class Ring:
    """A group with far more internal praise than accepted outside praise.

    Praise is positive evidence. Internal praise is what the members give each other.
    Outside praise counts only as far as the community accepts it. A ring is a reason to
    investigate, not a proof: honest friends can look the same.

    Attributes
    ----------
    members : list of nodes
        Those who get the most of the ring's praise come first.
    score : float
        ``inner / (outer + c)``, divided by the square root of the number of members.
    inner : float
        The positive evidence that the members claim about each other.
    outer : float
        The positive evidence about them that the community accepts from outside.
    vouchers : dict
        For each outsider whose praise of the members is accepted: the accepted amount.
        The largest comes first.
    first_seen : dict
        From each member to the time of their first rating, given or received. It is
        empty if there are no times.

    See Also
    --------
    ebsl_rings : Groups that praise themselves.

    Examples
    --------
    >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
    >>> ebsl.ebsl_rings(G, seeds=["me"])[0].members
    ['a', 'b']
    """

    members: list[Node]
    score: float
    inner: float
    outer: float
    vouchers: dict[Node, float]
    first_seen: dict[Node, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain values, suitable for `json.dumps`.

        Returns
        -------
        dict
            ``vouchers`` and ``first_seen`` are lists of pairs, since a node may not be
            a valid key in JSON.

        See Also
        --------
        ebsl_rings : Groups that praise themselves.

        Examples
        --------
        >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
        >>> ebsl.ebsl_rings(G, seeds=["me"])[0].to_dict()["inner"]
        40.0
        """
        attributes = dict(vars(self))
        attributes["vouchers"] = list(self.vouchers.items())
        attributes["first_seen"] = list(self.first_seen.items())
        return plain(attributes)

    def _period(self) -> str:
        """Say when the members first appeared: on one day, or between two."""
        if not self.first_seen:
            return ""
        first = _day(min(self.first_seen.values()))
        last = _day(max(self.first_seen.values()))
        if first == last:
            return first
        return f"{first} to {last}"


def _day(time: Any) -> str:
    """Write a time without its time of day. A plain number stays as it is."""
    if hasattr(time, "date"):
        return str(time.date())
    return str(time)


class Rings(TableList[Ring]):
    """A list of `Ring`, with the highest score first. It prints as a table.

    Its ``to_dict()`` has a record for each member and each voucher, so that no cell
    holds a list. Its ``to_pandas()`` has a row for each ring.

    See Also
    --------
    ebsl_rings : Groups that praise themselves.
    draw_ring : One ring as a picture.

    Examples
    --------
    >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
    >>> len(ebsl.ebsl_rings(G, seeds=["me"]))
    1
    """

    def _records(self) -> list[dict[str, Any]]:
        """Return a record for each member and each voucher of each ring."""
        records = []
        for number, ring in enumerate(self, start=1):
            for node in ring.members:
                records.append(_record(number, ring, "member", node))
            for node in ring.vouchers:
                records.append(_record(number, ring, "voucher", node))
        return records

    def to_pandas(self) -> Any:
        columns = [attribute.name for attribute in fields(Ring)]
        rows = [vars(ring) for ring in self]
        return import_pandas().DataFrame(rows, columns=columns)

    to_pandas.__doc__ = TableList.to_pandas.__doc__

    def _table(self, shown: int = 20) -> Table:
        """Return a row for each of the best rings."""
        has_times = any(ring.first_seen for ring in self)
        header = ["score", "size", "claimed inside", "accepted from outside"]
        header += ["members", "let in by"]
        if has_times:
            header.append("first seen")
        rows = [_row(ring, has_times) for ring in self[:shown]]

        count = str(len(self))
        if len(self) > shown:
            count = f"the best {shown} of {len(self):,}"
        return f"Groups that praise themselves: {count}", header, rows

    def _footnotes(self) -> list[str]:
        """Return the caution that goes with every list of rings."""
        return ["Each is a lead, and no proof: honest friends can look the same."]


def _record(number: int, ring: Ring, role: str, node: Node) -> dict[str, Any]:
    """Describe one member or voucher, beside the figures of the whole ring."""
    return {
        "ring": number,
        "score": ring.score,
        "inner": ring.inner,
        "outer": ring.outer,
        "role": role,
        "node": node,
        "accepted": ring.vouchers.get(node),
        "first_seen": ring.first_seen.get(node),
    }


def _row(ring: Ring, has_times: bool) -> list[str]:
    """Return the table's cells for one ring."""
    vouchers = some_names(ring.vouchers)
    if not vouchers:
        vouchers = "nobody"
    cells = [
        Figure(f"{ring.score:.1f}"),
        Figure(len(ring.members)),
        amount(ring.inner),
        amount(ring.outer),
        some_names(ring.members),
        vouchers,
    ]
    if has_times:
        cells.append(ring._period())  # noqa: SLF001 - our wording, and no public API
    return cells
