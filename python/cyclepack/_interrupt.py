"""Keeps Ctrl-C working during a long call into the library.

Python runs signal handlers only on the main thread, and only between its own instructions. So the
call goes to another thread, and the main one waits, ready to cancel it. No KeyboardInterrupt can
then land in a callback, where C could not pass it on.
"""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02


class Call(Generic[T]):
    """`work`, which returns soon after `cancel` is called. It must hold all the handles that it uses."""

    def __init__(self, work: Callable[[], T], cancel: Callable[[], object]) -> None:
        self._work = work
        self._cancel = cancel
        self._done = threading.Event()
        self._failures: list[BaseException] = []
        self.returned: list[T] = []

    def run(self, stop: threading.Event | None = None, meanwhile: Callable[[], object] | None = None) -> T:
        """Returns or raises as `work` does, and calls `meanwhile` again and again until then.

        If that or a signal handler raises, `work` is cancelled first.
        """
        if stop is None and meanwhile is None and threading.current_thread() is not threading.main_thread():
            return self._work()
        # A daemon, so that a second Ctrl-C gets away even from a stage that never returns.
        thread = threading.Thread(target=self._serve, name="cyclepack", daemon=True)
        try:
            thread.start()
            while not self._done.wait(_POLL_SECONDS):
                if stop is not None and stop.is_set():
                    self._cancel()
                if meanwhile is not None:
                    meanwhile()
        except BaseException:
            self._cancel()
            while thread.is_alive() and not self._done.wait(_POLL_SECONDS):
                pass
            raise
        if self._failures:
            raise self._failures.pop()
        return self.returned[0]

    def _serve(self) -> None:
        try:
            self.returned.append(self._work())
        except BaseException as failure:
            self._failures.append(failure)
        finally:
            self._done.set()
