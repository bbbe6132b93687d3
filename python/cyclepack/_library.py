"""The C library, and the conversions that every call into it needs."""

import operator
import os
from array import array
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from . import _errors
from ._native import ffi as _ffi
from ._native import lib as _lib

# maturin generates these two from src/ffi, so a type checker cannot know their members.
ffi: Any = _ffi
lib: Any = _lib

StrPath = str | os.PathLike[str]

# CP_ABSENT, which as a macro is not in the generated declarations.
NONE = 2**32 - 1

_EXCEPTIONS: Mapping[int, type[Exception]] = {
    lib.CP_ERROR_INVALID_ARGUMENT: ValueError,
    lib.CP_ERROR_TOO_LARGE: ValueError,
    lib.CP_ERROR_OUT_OF_MEMORY: MemoryError,
    lib.CP_ERROR_IO: OSError,
    lib.CP_ERROR_PARSE: _errors.ParseError,
    lib.CP_ERROR_VERIFICATION: _errors.VerificationError,
    lib.CP_ERROR_STAGE: _errors.StageError,
    lib.CP_ERROR_PLUGIN: _errors.PluginError,
    lib.CP_ERROR_INTERRUPTED: TimeoutError,
}


def text(pointer: Any) -> str:
    return str(ffi.string(pointer), "utf-8", "replace")


VERSION = text(lib.cp_version())


def check(status: int) -> None:
    """Raises what `status` stands for. The message belongs to the thread that made the call."""
    if status != lib.CP_OK:
        raise _EXCEPTIONS.get(status, _errors.Error)(text(lib.cp_last_error()))


def owned(handle: Any, free: Callable[[Any], object]) -> Any:
    """`handle`, to be freed with the last reference to it."""
    if handle == ffi.NULL:
        check(lib.CP_ERROR_OUT_OF_MEMORY)
    return ffi.gc(handle, free)


def c_path(path: StrPath) -> bytes:
    """`path`, or an argument that may be one, as a C string, which a zero byte would cut short."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"{path!r} has a zero byte in it")
    return encoded


def existing(path: Any) -> bytes:
    """As `c_path`. The library has one status for all failures to open, so FileNotFoundError comes from here."""
    os.stat(path)
    return c_path(path)


def c_text(value: str | None) -> Any:
    if value is not None and "\0" in value:
        raise ValueError(f"{value!r} has a zero byte in it")
    return ffi.NULL if value is None else value.encode()


def natural(value: int, name: str, *, ceiling: int | None = None) -> int:
    """`value` as an int of at least 0. Numbers past `ceiling` all mean the same, and become it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {number}")
    return number if ceiling is None else min(number, ceiling)


def real(value: object, name: str) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def code_of(name: str, codes: Mapping[Any, int], what: str) -> int:
    if name not in codes:
        raise ValueError(f"there is no {what} {name!r}; the choices are {', '.join(map(repr, codes))}")
    return codes[name]


def to_c(numbers: "array[int]") -> Any:
    return ffi.from_buffer("uint32_t[]", numbers) if numbers else ffi.NULL


def from_c(pointer: Any, length: int) -> "array[int]":
    numbers = array("I")
    if length:
        numbers.frombytes(ffi.buffer(pointer, length * numbers.itemsize))
    return numbers
