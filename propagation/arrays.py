"""The array types that the library speaks, and how a batch of paths is cut into blocks."""

from collections.abc import Callable, Mapping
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


def shape_of(numbers: Mapping[str, Floats]) -> tuple[int, ...]:
    return np.broadcast_shapes(*(values.shape for values in numbers.values()))


def in_blocks(compute: Callable[[Batch, slice], Values], batch: Batch, size: int) -> Floats:
    """Run `compute` on `size` paths at a time, so that its temporaries stay in the cache."""
    numbers = numbers_of(batch)
    result = np.empty(shape_of(numbers))
    flat = {
        name: values.squeeze()
        if values.size == 1
        else np.broadcast_to(values, result.shape).ravel()
        for name, values in numbers.items()
    }
    for start in range(0, result.size, size):
        rows = slice(start, start + size)
        block = {name: values[rows] if values.ndim else values for name, values in flat.items()}
        # Both sides of a branch are evaluated, and the unused one may be undefined.
        with np.errstate(all="ignore"):
            result.reshape(-1)[rows] = compute(replace(batch, **block), rows)
    return result
