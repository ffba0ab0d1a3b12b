"""The type of an answer, by the ends that are given."""

from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, Protocol, cast, overload

from .._common.types import Node
from ..algebra.opinion import Opinion
from ..results import OpinionMap, OpinionMatrix

P = ParamSpec("P")


class _ByEnds(Protocol[P]):
    @overload
    def __call__(
        self,
        G: Any,
        source: None = ...,
        target: None = ...,
        *_: P.args,
        **options: P.kwargs,
    ) -> OpinionMatrix: ...
    @overload
    def __call__(
        self, G: Any, source: Node, target: None = ..., *_: P.args, **options: P.kwargs
    ) -> OpinionMap: ...
    @overload
    def __call__(
        self,
        G: Any,
        source: None = ...,
        target: Node = ...,
        *_: P.args,
        **options: P.kwargs,
    ) -> OpinionMap: ...
    @overload
    def __call__(
        self, G: Any, source: Node, target: Node, *_: P.args, **options: P.kwargs
    ) -> Opinion: ...


def by_ends(function: Callable[Concatenate[Any, Any, Any, P], Any]) -> _ByEnds[P]:
    """Tell type checkers that the ends given decide the type of the answer."""
    return cast(_ByEnds[P], function)
