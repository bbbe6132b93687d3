"""What is maximised, and what a packing reaches in it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real

Exact = int | Decimal
Maximize = str | Iterable[str]


@dataclass(frozen=True)
class Objective:
    """What a packing reaches in one objective, in the weights' own units and sign.

    Attributes:
        name: "cycles", "edges" or the name of a weight, without a minus.
        value: It is exact: an int, or a Decimal if any weight has a fraction.
        bound: No packing that is best in the earlier objectives does better. None if no bound is known.
        minimized: Whether less is better, so that the bound is a lower one.
        rounded: Whether the weights had too many digits to be exact.
        scored: Whether a score stage gave the value, which then need not be a sum over the edges.
    """

    name: str
    value: Exact
    bound: Exact | None
    minimized: bool = False
    rounded: bool = False
    scored: bool = False


def exact(units: int, decimals: int) -> Exact:
    # Arithmetic would round to the precision of the caller's context.
    return Decimal(f"{units}e-{decimals}") if decimals else units


def units_of(cutoff: object, objectives: Maximize, decimals: int) -> int:
    """The worst number of units that reaches `cutoff` in the first of the `objectives`."""
    if not isinstance(cutoff, Real | Decimal):
        raise TypeError(f"a cutoff or a bound must be a number, not {cutoff!r}")
    units = Fraction(str(cutoff)) * 10**decimals
    whole: int = math.floor(units) if ranked(objectives)[0].startswith("-") else math.ceil(units)
    return max(-(2**62), min(whole, 2**62))


def ranked(maximize: Maximize) -> tuple[str, ...]:
    """Each objective's name, with a minus before it if it is minimised."""
    is_list = isinstance(maximize, Iterable) and not isinstance(maximize, set | frozenset)
    parts = maximize.split(",") if isinstance(maximize, str) else list(maximize) if is_list else [maximize]
    objectives = []
    for part in parts:
        if not isinstance(part, str):
            raise TypeError(f"maximize must be a string such as 'edges,-cost', or a list of names, not {maximize!r}")
        objectives.append("-" * part.strip().startswith("-") + name_of(part.strip()).strip())
    if not objectives or not all(map(name_of, objectives)):
        raise ValueError("an objective is empty; each is 'cycles', 'edges' or the name of a weight")
    return tuple(objectives)


def name_of(objective: str) -> str:
    return objective.removeprefix("-")


def weight_names(objectives: Sequence[str]) -> tuple[str, ...]:
    """The distinct weights that they need."""
    return tuple(name for name in dict.fromkeys(map(name_of, objectives)) if name not in ("cycles", "edges"))


def is_count(objectives: Sequence[str]) -> bool:
    return tuple(objectives) in ((), ("cycles",))
