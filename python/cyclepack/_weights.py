"""Columns of weights: Python's numbers as whole numbers of one unit, which is how the library holds them."""

import math
import operator
from array import array
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate
from numbers import Integral, Real
from typing import Any, TypedDict

from ._library import c_text, check, ffi, lib, owned, text, to_c

# The library's limits.
_MOST_UNITS = 2**59
_MOST_DECIMALS = 30

# What a message calls the edge or row at a position.
Place = Callable[[int], str]


class Column(TypedDict):
    """The weight of each edge is its `units` with so many `decimals`. It is plain data, so that it pickles."""

    units: "array[int]"
    decimals: int
    rounded: bool


def column_of(name: str, values: Sequence[Any], place: Place) -> Column:
    """Ints and Decimals are exact. With a float among them, all go by the library's rule for floats."""

    def fault(position: int, cause: str) -> ValueError:
        return ValueError(f"the weight {name!r} of {place(position)} {cause}")

    numbers = [
        value if type(value) is int else _number(value, position, fault) for position, value in enumerate(values)
    ]
    for position, number in enumerate(numbers):
        if not -_MOST_UNITS < number < _MOST_UNITS:
            raise fault(position, "is too large: the weights must add up to less than 2**59 of their smallest unit")
    if any(type(number) is float for number in numbers):
        if all(type(number) is float or Decimal(repr(float(number))) == number for number in numbers):
            return _from_floats(name, array("d", map(float, numbers)))
        # A float would lose digits of the others.
        numbers = [Decimal(repr(number)) if type(number) is float else number for number in numbers]
    return _from_exact(numbers, fault)


def _number(value: Any, position: int, fault: Callable[[int, str], ValueError]) -> int | float | Decimal:
    if type(value) is float and math.isfinite(value):
        return value
    if isinstance(value, Integral):
        return operator.index(value)
    if type(value).__name__ in ("bool", "bool_"):
        return int(value)
    if isinstance(value, Decimal) and value.is_finite():
        return value
    if isinstance(value, Real) and math.isfinite(value):
        # NumPy's narrow floats print as the shortest decimal that stands for them, and widen to a long one.
        return float(str(value)) if type(value).__name__ in ("float16", "float32") else float(value)
    if value is None or type(value).__name__ == "NAType" or (isinstance(value, Real) and math.isnan(value)):
        raise fault(position, "is missing")
    raise fault(position, f"is {value!r}, which is no finite number")


def _decimals(number: Decimal) -> int:
    _, digits, exponent = number.as_tuple()
    zeros = next((count for count, digit in enumerate(reversed(digits)) if digit), None)
    return 0 if zeros is None else max(0, -int(exponent) - zeros)


def _from_exact(numbers: Sequence[Any], fault: Callable[[int, str], ValueError]) -> Column:
    needs = [0 if type(number) is int else _decimals(number) for number in numbers]
    decimals, units = max(needs, default=0), numbers
    if decimals <= _MOST_DECIMALS:
        ratios = (number.as_integer_ratio() for number in numbers)
        units = [numerator * 10**decimals // denominator for numerator, denominator in ratios]
        if sum(map(abs, units)) < _MOST_UNITS:
            return Column(units=array("q", units), decimals=decimals, rounded=False)
    if decimals:
        raise fault(needs.index(decimals), "is too fine: in so small a unit the weights cannot be held; round them")
    last = next(position for position, total in enumerate(accumulate(map(abs, units))) if total >= _MOST_UNITS)
    raise fault(last, "is too large: the weights must add up to less than 2**59")


def _from_floats(name: str, values: "array[float]") -> Column:
    """Only a graph takes weights, so these go to one with a loop for each."""
    handle = owned(lib.cp_graph_new(1), lib.cp_graph_free)
    check(lib.cp_add_edges(handle, to_c(array("I", [0, 0]) * len(values)), len(values)))
    check(lib.cp_graph_set_float_weights(handle, c_text(name), ffi.from_buffer("double[]", values), len(values)))
    return columns_of(handle)[name]


def columns_of(handle: Any) -> dict[str, Column]:
    """Copies of those of a cp_graph."""
    columns = {}
    for index in range(lib.cp_graph_weights_count(handle)):
        if (own := lib.cp_graph_weights(handle, index)) == ffi.NULL:
            check(lib.CP_ERROR_OUT_OF_MEMORY)
        units = array("q")
        if own.count:
            units.frombytes(ffi.buffer(own.units, own.count * units.itemsize))
        columns[text(own.name)] = Column(units=units, decimals=own.decimals, rounded=own.rounded)
    return columns


def find_column(columns: Mapping[str, Column], name: str) -> Column | None:
    """As in the library, "weight" is the column of that name, or else the only one."""
    return columns.get(name) or (next(iter(columns.values())) if name == "weight" and len(columns) == 1 else None)


def set_weights(handle: Any, columns: Mapping[str, Column], objectives: Sequence[str]) -> None:
    """Gives a cp_graph these. A comma would end an objective, so the library sees a semicolon in its place."""
    for name, column in columns.items():
        units = ffi.from_buffer("int64_t[]", column["units"]) if column["units"] else ffi.NULL
        c_name = c_text(name.replace(",", ";"))
        check(lib.cp_graph_set_weights(handle, c_name, units, len(column["units"]), column["decimals"]))
    check(lib.cp_graph_set_objectives(handle, c_text(",".join(own.replace(",", ";") for own in objectives))))
