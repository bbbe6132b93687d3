"""Calls the caller's function when a solve improves, and again when it has been silent for a while."""

import dataclasses
import math
import threading
import time
from collections.abc import Callable

from ._library import NONE, real
from ._result import Progress


class Reporter:
    """Any thread may call it; the function is called by one at a time."""

    def __init__(self, function: Callable[[Progress], object] | None, interval: float | None) -> None:
        self._interval = math.inf if interval is None else real(interval, "progress_interval")
        if not self._interval > 0:
            raise ValueError(f"progress_interval must be a positive number of seconds, not {interval!r}")
        if interval is not None and function is None:
            raise ValueError("progress_interval needs a function as progress, such as progress=print")
        self._function, self._lock = function or (lambda _: None), threading.Lock()
        self.is_heard = function is not None
        self._latest, self._told_at = Progress(0, NONE, 0.0), time.monotonic()

    def tell(self, progress: Progress) -> None:
        with self._lock:
            self._pass_on(progress)

    def repeat_if_due(self) -> None:
        # If the function is running, that is no silence.
        if self._lock.acquire(blocking=False):
            try:
                if (silence := time.monotonic() - self._told_at) >= self._interval:
                    self._pass_on(dataclasses.replace(self._latest, seconds=self._latest.seconds + silence))
            finally:
                self._lock.release()

    def _pass_on(self, progress: Progress) -> None:
        self._latest, self._told_at = progress, time.monotonic()
        self._function(progress)
