"""Type aliases that every layer shares."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

#: Whatever NetworkX takes as a node.
Node: TypeAlias = Hashable
Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Bools: TypeAlias = NDArray[np.bool_]

#: The discounting rules that have a name.
RuleName: TypeAlias = Literal["belief", "sqrt_belief", "expectation", "linear"]
#: The ways to order a row of opinions.
RANKINGS = ("expectation", "lower_bound", "upper_bound", "uncertainty", "conflict")
#: The name of a discounting rule, or a function from an opinion to a weight.
Discount: TypeAlias = RuleName | Callable[[Any], Any]
#: Users, or each with an amount of evidence.
Seeds: TypeAlias = Iterable[Any] | Mapping[Any, Any] | None
#: Where an edge keeps its evidence: one attribute, two, or a function of the edge.
EvidenceSpec: TypeAlias = (
    str | Sequence[str] | float | Callable[[Any, Any, Mapping[str, Any]], Any] | None
)
