"""TEMPORARY."""

from typing import Any

from ._explain import reasons
from ._solution import Solution


class Observer:
    def __init__(self, solution: Solution) -> None:
        self._solution = solution

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solution, name)

    def why(self, rows: Any) -> list[str]:
        return reasons(self._solution, rows)

    @property
    def before(self) -> Any:
        return self._solution.chains.before
