"""A model's snapshot, kept up to date as its log grows."""

from __future__ import annotations

from typing import Any

from ..log import EvidenceLog
from ..log._log import state_of
from ._cache import Cache, CachedSnapshot, snapshot_under
from ._data import Data
from ._edited import EditedData
from ._settings import Settings
from ._snapshot import Snapshot

#: The settings that need each rating's time, with the values that turn them off.
_TIMELESS = {"until": None, "half_life": None, "latest": False}


class Follower:
    """A model's ratings and settings, and its snapshot of them.

    The `ratings` are a graph that nobody changes, a log that may grow, or what
    `what_if` has made. Followers that are made from each other share their `cache`, and
    their `data` while it lasts.
    """

    def __init__(
        self,
        ratings: Any,
        settings: Settings,
        cache: Cache | None = None,
        data: Data | None = None,
    ) -> None:
        self.ratings = ratings
        self.settings = settings
        self._cache = Cache() if cache is None else cache
        self._data = data
        self._snapshot: Snapshot | None = None

    def _current_data(self) -> Data:
        """The ratings as they are now. They are read again if the log has grown."""
        source = self.ratings
        if isinstance(source, EditedData):
            return source
        if isinstance(source, EvidenceLog):
            source = state_of(source)
        data = self._data
        if data is None or data.source is not source:
            self._cache.forget_unless(source)
            data = Data(source, self.settings)
            self._data = data
        return data

    def snapshot(self, **changes: Any) -> Snapshot:
        """The ratings as they are now, under the settings with these changes."""
        data = self._current_data()
        settings = self.settings.changed(**changes)
        if settings is not self.settings:
            return snapshot_under(settings, data, self._cache)
        snapshot = self._snapshot
        if snapshot is None or snapshot.data is not data:
            snapshot = CachedSnapshot(data, settings, self._cache)
            self._snapshot = snapshot
        return snapshot

    def outline(self, *, even_with_until: bool = False) -> Snapshot:
        """A snapshot for questions about the nodes, which need no times.

        The log may have gained a rating without a time. That does not hide its nodes,
        unless `until` decides which of them there are.
        """
        try:
            return self.snapshot()
        except ValueError:
            if self.settings.until is not None and not even_with_until:
                raise
        # If times were not the cause, this raises the same error.
        return self.snapshot(**_TIMELESS)

    def changed(self, **changes: Any) -> Follower:
        """A follower of the same ratings. The changed settings are checked."""
        settings = self.settings.changed(**changes)
        own_data = self._current_data()
        data = own_data.read_as(settings)
        # What is read in another way has nothing in common with what is remembered.
        cache = self._cache if data is own_data else None
        other = Follower(self.ratings, settings, cache, data)
        asks_for_times = any(
            name in changes and getattr(settings, name) is not off
            for name, off in _TIMELESS.items()
        )
        if asks_for_times:
            other.snapshot()
        else:
            other.outline(even_with_until=True)
        return other
