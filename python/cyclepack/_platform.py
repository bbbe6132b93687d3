"""All that differs between systems."""

import sys

if sys.platform == "win32":
    import _winapi
    import msvcrt
    import time

    _NAP_SECONDS = 0.001

    def has_input(descriptor: int, seconds: float) -> bool:
        """Whether a read would return at once. It waits up to `seconds` for that. Only a pipe is known to be silent."""
        deadline = time.monotonic() + seconds
        try:
            while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0]:
                if time.monotonic() >= deadline:
                    return False
                time.sleep(_NAP_SECONDS)
        except OSError:
            pass  # It is no pipe, or it has ended.
        return True

else:
    import selectors

    # On macOS, `poll` does not work on terminals, and misses the end of a named pipe.
    _Selector = selectors.PollSelector if sys.platform == "linux" else selectors.SelectSelector

    def has_input(descriptor: int, seconds: float) -> bool:
        """Whether a read would return at once. It waits up to `seconds` for that."""
        with _Selector() as selector:
            selector.register(descriptor, selectors.EVENT_READ)
            return bool(selector.select(seconds))
