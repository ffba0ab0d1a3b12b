"""What a model remembers, within a fixed amount of memory."""

import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")
#: In bytes. `TrustModel` states it.
LIMIT = 256 * 2**20
#: What Python's own objects take for each thing that is remembered.
_OVERHEAD = 2000


class Memory:
    """Things in groups. The group that was used longest ago is forgotten first.

    The last group stays, however large it is. Threads may share a memory; two that ask
    for the same new thing at once both make it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._groups: OrderedDict[Hashable, dict[Any, Any]] = OrderedDict()
        self._total = 0
        self._owner: Callable[[], object] = lambda: None

    def recall(
        self, group: Hashable, name: Hashable, make: Callable[[], T], size: int
    ) -> T:
        """The thing of this name. If it is new, `make` it; it takes `size` bytes."""
        with self._lock:
            if name in self._groups.get(group, ()):
                self._groups.move_to_end(group)
                return self._groups[group][name][0]
        made = make()
        with self._lock:
            things = self._groups.setdefault(group, {})
            self._groups.move_to_end(group)
            if name not in things:
                things[name] = made, size + _OVERHEAD
                self._total += size + _OVERHEAD
            while self._total > LIMIT and len(self._groups) > 1:
                _, oldest = self._groups.popitem(last=False)
                self._total -= sum(x for _, x in oldest.values())
            return things[name][0]

    def forget_unless(self, owner: object) -> None:
        """Start anew, unless all that is remembered is about this `owner`."""
        with self._lock:
            if self._owner() is not owner:
                self._groups.clear()
                self._total, self._owner = 0, weakref.ref(owner)
