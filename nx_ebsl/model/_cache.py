"""What a `TrustModel` remembers, within a fixed amount of memory."""

from __future__ import annotations

import sys
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from ..evidence._network import Network
from ..log._selection import Choice
from ._data import Data
from ._equations import Equations
from ._settings import Settings
from ._snapshot import Snapshot, WorkedOut

T = TypeVar("T")
#: In bytes. `TrustModel` states it.
LIMIT = 256 * 2**20
#: What Python's own objects take for each entry, beside its arrays.
_OVERHEAD = 2000
#: A container with more items than this holds nodes or opinions, and no arrays...
_FEW_ITEMS = 16
#: ...and each of those takes about so many bytes.
_ITEM_BYTES = 100


@dataclass
class _Remembered:
    """One thing that is remembered."""

    value: Any
    #: What the value refers to, but is not counted here.
    shared: tuple[Any, ...]
    #: The keys of the entries that it was made from. They must not be forgotten first.
    made_from: tuple[Hashable, ...]
    size: int = 0


class Cache:
    """Things by key. Over the limit, the one that was used longest ago is forgotten.

    Things grow as more is asked of them, so each is measured when its use has ended.
    Threads may share a cache; two that ask for the same new thing at once both make it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._entries: OrderedDict[Hashable, _Remembered] = OrderedDict()
        self._total = 0
        self._in_use: Hashable = None
        self._source: Callable[[], object] = lambda: None

    def recall(
        self,
        key: Hashable,
        make: Callable[[], T],
        shared: tuple[Any, ...] = (),
        made_from: tuple[Hashable, ...] = (),
    ) -> T:
        """The thing with this key. If there is none, `make` it."""
        with self._lock:
            if key in self._entries:
                return self._use(key)
        value = make()
        with self._lock:
            self._entries.setdefault(key, _Remembered(value, shared, made_from))
            for source in made_from:
                self._measure(source)
            return self._use(key)

    def _use(self, key: Hashable) -> Any:
        """Make this entry the newest, and forget old ones if there is no room."""
        entry = self._entries[key]
        if key == self._in_use:
            return entry.value
        self._measure(self._in_use)
        self._in_use = key
        needed = [x for x in (key, *entry.made_from) if x in self._entries]
        for newest in needed:
            self._entries.move_to_end(newest)
        while self._total > LIMIT and len(self._entries) > len(needed):
            _, oldest = self._entries.popitem(last=False)
            self._total -= oldest.size
        return entry.value

    def _measure(self, key: Hashable) -> None:
        """Bring the size of an entry up to date, if it is still there."""
        entry = self._entries.get(key)
        if entry is not None:
            counted = {id(thing) for thing in entry.shared}
            size = _OVERHEAD + _bytes_in(entry.value, counted)
            self._total += size - entry.size
            entry.size = size

    def forget_unless(self, source: object) -> None:
        """Start anew, unless all that is remembered is about this state of a log."""
        with self._lock:
            if self._source() is not source:
                self._entries.clear()
                self._total = 0
                self._in_use = None
                self._source = weakref.ref(source)


def _bytes_in(thing: Any, counted: set[int]) -> int:
    """The size of the arrays in a thing, but for those whose ids are `counted`."""
    if id(thing) in counted:
        return 0
    counted.add(id(thing))
    if isinstance(thing, np.ndarray):
        if isinstance(thing.base, np.ndarray):  # a view keeps all of its base
            return _bytes_in(thing.base, counted)
        return thing.nbytes

    if isinstance(thing, dict | list | tuple | set):
        if len(thing) > _FEW_ITEMS:
            return sys.getsizeof(thing) + _ITEM_BYTES * len(thing)
        parts = list(thing.values() if isinstance(thing, dict) else thing)
    elif type(thing).__module__.startswith(("nx_ebsl.", "scipy.sparse")):
        parts = list(getattr(thing, "__dict__", {}).values())
    else:
        return 0
    return sum([_bytes_in(part, counted) for part in parts])


class CachedSnapshot(Snapshot):
    """A snapshot that shares what it works out with others of the same data."""

    def __init__(self, data: Data, settings: Settings, cache: Cache) -> None:
        self._cache = cache
        self._network_key = "network", data, settings.key(Choice)
        self._equations_key = "equations", data, settings.key()
        super().__init__(data, settings)

    def _chosen_network(self) -> Network:
        choose = partial(self.data.network, self.settings)
        shared = self.data.whole, self.data.whole.nodes, self.data.whole.index
        return self._cache.recall(self._network_key, choose, shared)

    def _equations(self) -> Equations:
        shared = self.data.whole, self.network, self.network.nodes, self.network.index
        made_from = (self._network_key,)
        make = super()._equations
        return self._cache.recall(self._equations_key, make, shared, made_from)

    def worked_out(self, observer: int) -> WorkedOut:
        """What is known of this observer, also from earlier calls."""
        key = self.equations, observer
        made_from = self._equations_key, self._network_key
        return self._cache.recall(key, WorkedOut, (self.equations,), made_from)

    def _under(self, settings: Settings) -> Snapshot:
        return snapshot_under(settings, self.data, self._cache)


def snapshot_under(settings: Settings, data: Data, cache: Cache) -> Snapshot:
    """A snapshot of a model's data, under the settings of one call."""
    data_as_read = data.read_as(settings)
    if data_as_read is data:
        return CachedSnapshot(data, settings, cache)
    # Each such call reads the ratings anew, so nothing of it could be used again.
    return Snapshot(data_as_read, settings)
