"""An attribute that is worked out when it is first read."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):
    """As `functools.cached_property` is from Python 3.12 on.

    Before that version, it has one lock for all objects of a class. Threads that solve
    for different observers would then wait for each other.
    """

    def __init__(self, work_out: Callable[[Any], T]) -> None:
        self._work_out = work_out
        self.__doc__ = work_out.__doc__

    def __get__(self, owner: Any, owner_class: Any = None) -> T:
        if owner is None:  # it was read from the class
            return self  # type: ignore[return-value]
        value = self._work_out(owner)
        vars(owner)[self._work_out.__name__] = value
        return value
