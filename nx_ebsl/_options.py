"""The options of the public functions, checked once and passed on as one value."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

from . import _validation as check
from ._rules import check_rule
from ._types import Discount, EvidenceSpec

MAX_MEMORY = 4 * 2**30


@dataclass(frozen=True)
class Options:
    g: Discount = "belief"
    c: float = 2
    theta: float | None = None
    relay_limit: float | None = None
    evidence: EvidenceSpec = None
    kind: str = "kind"
    tol: float = 1e-10
    max_iter: int | None = None
    n_jobs: int | None = None
    progress: bool = False
    max_memory: float = MAX_MEMORY
    #: Discount with ⊗ in place of ⊠, as flow-SL does.
    classic: bool = False

    @classmethod
    def pick(cls, arguments: Mapping[str, Any], **more: Any) -> "Options":
        """The options among a public function's `locals()`."""
        names = {field.name for field in fields(cls)}
        return cls(**{k: v for k, v in arguments.items() if k in names}, **more)

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {
            "theta": check_rule(self.g, self.theta),
            "c": check.positive("c", self.c),
            "tol": check.positive("tol", self.tol),
            "max_memory": check.limit("max_memory", self.max_memory),
        }
        if self.relay_limit is not None:
            checked["relay_limit"] = check.proper_fraction(
                "relay_limit", self.relay_limit
            )
        if self.max_iter is not None:
            checked["max_iter"] = check.count("max_iter", self.max_iter, 1)
        for name, value in checked.items():
            object.__setattr__(self, name, value)

        jobs: Any = self.n_jobs
        if jobs is not None and not (isinstance(jobs, Integral) and jobs):
            raise ValueError(f"n_jobs must be a whole number, not 0, got {jobs!r}")
        if not isinstance(self.kind, str):
            raise ValueError(f"kind must name an edge attribute, got {self.kind!r}")
        spec = self.evidence
        is_pair = (
            isinstance(spec, tuple | list)
            and len(spec) == 2
            and all(isinstance(name, str) for name in spec)
        )
        if not (spec is None or isinstance(spec, str) or callable(spec) or is_pair):
            raise ValueError(
                "evidence must be an attribute name, two of them, or a function "
                f"(u, v, data) -> (p, n), got {spec!r}"
            )
