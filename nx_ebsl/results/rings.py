"""Groups that praise themselves."""

from dataclasses import dataclass, field, fields
from typing import Any

from .._common.types import Node
from ._plain import plain
from ._tables import Figure, Table, TableList, amount, import_pandas, some_names

__all__ = ["Ring", "Rings"]


@dataclass(frozen=True)
class Ring:
    """A group that praises itself far more than is accepted from outside it.

    It is a lead, and no proof: honest friends can look the same.

    Attributes
    ----------
    members : list of nodes
        Those who get the most of the ring's praise come first.
    score : float
        ``inner / (outer + c)``, over the square root of the number of members.
    inner : float
        The positive evidence that the members claim about each other.
    outer : float
        The positive evidence about them that the community accepts from outside.
    vouchers : dict
        From each outsider who let them in to the amount that is accepted, largest
        first.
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
        """The attributes as plain values, which `json.dumps` takes.

        Returns
        -------
        dict
            ``vouchers`` and ``first_seen`` are lists of pairs, since a node may be no
            valid key in JSON.

        See Also
        --------
        ebsl_rings : Groups that praise themselves.

        Examples
        --------
        >>> G = ebsl.from_ratings([("a", "b", 20), ("b", "a", 20), ("me", "c", 20)])
        >>> ebsl.ebsl_rings(G, seeds=["me"])[0].to_dict()["inner"]
        40.0
        """
        pairs = {x: list(getattr(self, x).items()) for x in ("vouchers", "first_seen")}
        return plain(vars(self) | pairs)

    def _period(self) -> str:
        """When the accounts first appeared."""
        times = sorted(self.first_seen.values())
        ends = (x.date() if hasattr(x, "date") else x for x in times[:1] + times[-1:])
        return " to ".join(dict.fromkeys(map(str, ends)))


class Rings(TableList[Ring]):
    """A list of `Ring`, best first, that prints as a table.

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
        return [
            {"ring": i, "score": x.score, "inner": x.inner, "outer": x.outer}
            | {"role": role, "node": node, "accepted": x.vouchers.get(node)}
            | {"first_seen": x.first_seen.get(node)}
            for i, x in enumerate(self, 1)
            for role, nodes in (("member", x.members), ("voucher", x.vouchers))
            for node in nodes
        ]

    def to_pandas(self) -> Any:
        columns = [x.name for x in fields(Ring)]
        return import_pandas().DataFrame(list(map(vars, self)), columns=columns)

    to_pandas.__doc__ = TableList.to_pandas.__doc__

    def _table(self, shown: int = 20) -> Table:
        timed = any(x.first_seen for x in self)
        rows = []
        for x in self[:shown]:
            figures = Figure(f"{x.score:.1f}"), Figure(len(x.members))
            praise = amount(x.inner), amount(x.outer)
            names = some_names(x.members), some_names(x.vouchers) or "nobody"
            rows.append([*figures, *praise, *names, *[x._period()] * timed])  # noqa: SLF001
        header = "score", "size", "claimed inside", "accepted from outside"
        count = f"the best {shown} of {len(self):,}" if len(self) > shown else len(self)
        caption = f"Groups that praise themselves: {count}"
        return caption, [*header, "members", "let in by", *["first seen"] * timed], rows

    def _footnotes(self) -> list[str]:
        return ["Each is a lead, and no proof: honest friends can look the same."]
