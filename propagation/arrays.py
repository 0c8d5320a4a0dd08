"""The array types that the library speaks, and how a batch of paths is cut into blocks."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
# One number for all paths, or an array that broadcasts against the other inputs.
Values: TypeAlias = Floats | float
Condition: TypeAlias = Bools | np.bool_ | bool

Batch = TypeVar("Batch", bound="DataclassInstance")


def numbers_of(batch: "DataclassInstance") -> dict[str, Floats]:
    """The numeric fields of a dataclass, as arrays. Choices and absent inputs are left out."""
    given = {field.name: getattr(batch, field.name) for field in fields(batch)}
    return {
        name: np.asarray(value, dtype=np.float64)
        for name, value in given.items()
        if not (value is None or isinstance(value, str | bool))
    }


def shape_of(batch: "DataclassInstance") -> tuple[int, ...]:
    return np.broadcast_shapes(*(values.shape for values in numbers_of(batch).values()))


def flattened(batch: Batch, shape: tuple[int, ...]) -> Batch:
    """The batch as one row of paths. A number that they all share stays one number."""
    flat = {
        name: values.squeeze() if values.size == 1 else np.broadcast_to(values, shape).ravel()
        for name, values in numbers_of(batch).items()
    }
    return replace(batch, **flat)


def blocks(flat: Batch, count: int, size: int) -> Iterator[tuple[slice, Batch]]:
    """`size` paths at a time, so that a computation's temporaries stay in the cache."""
    varying = {name: values for name, values in numbers_of(flat).items() if values.ndim}
    for start in range(0, count, size):
        rows = slice(start, start + size)
        yield rows, replace(flat, **{name: values[rows] for name, values in varying.items()})


def on_both_branches() -> np.errstate:
    """Silence NumPy's floating-point warnings in a block.

    Arrays evaluate both sides of a branch, and the unused one may be undefined.
    """
    return np.errstate(all="ignore")
