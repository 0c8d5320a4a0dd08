"""What a model answers, and how it refuses or flags input that it was not made for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from propagation.arrays import Batch, Bools, Condition, Floats, Values, numbers_of


class PropagationError(ValueError):
    """Input that the library cannot use. The message is one clause that names the cause."""


class Flag(StrEnum):
    """Why a loss that was computed deserves less trust."""

    FREQUENCY = "the frequency is outside the model's range"
    DISTANCE = "the distance is outside the model's range"
    TIME = "the percentage of time is outside the model's range"
    LOCATIONS = "the percentage of locations is outside the model's range"
    TX_HEIGHT = "the transmitter's height is outside the model's range"
    RX_HEIGHT = "the receiver's height is outside the model's range"
    CLEARANCE = "the terrain clearance angle is outside the model's range"
    STREET_WIDTH = "the street's width is outside the model's range"
    # Programs may match this text, so it stays. `message` says what is done in its place.
    SEA_WITHOUT_TABLES = "no sea curves are installed, so the field over water is the maximum"

    @property
    def message(self) -> str:
        if self is Flag.SEA_WITHOUT_TABLES:
            return "no sea curves are installed, so the field over water comes from a fit of them"
        return self.value


@dataclass(frozen=True)
class Loss:
    """Basic transmission loss by path. `flags` has only those that some path raises."""

    db: Floats
    flags: Mapping[Flag, Bools]


def flagged(loss_db: Values, conditions: Mapping[Flag, Condition]) -> Loss:
    db = np.asarray(loss_db)
    require(np.isfinite(db), "the input is too far outside the model to give a loss")
    masks = {flag: np.broadcast_to(c, db.shape) for flag, c in conditions.items() if np.any(c)}
    return Loss(db, masks)


def outside(values: Values, limits: tuple[float, float]) -> Condition:
    low, high = limits
    return (values < low) | (values > high)


def require(condition: Condition, otherwise: str) -> None:
    if not np.all(condition):
        raise PropagationError(otherwise)


def require_finite(numbers: Mapping[str, Values]) -> None:
    for name, values in numbers.items():
        require(np.isfinite(values), f"{name} must be a finite number")


def as_finite_arrays(batch: Batch) -> Batch:
    numbers = numbers_of(batch)
    require_finite(numbers)
    return replace(batch, **numbers)


def require_positive(**numbers: Values) -> None:
    for name, values in numbers.items():
        require(values > 0, f"{name} must be above 0")


def require_not_negative(**numbers: Values | None) -> None:
    for name, values in numbers.items():
        require(values is None or values >= 0, f"{name} must not be negative")


def require_percentage(**numbers: Values) -> None:
    for name, values in numbers.items():
        require((values > 0) & (values < 100), f"{name} must be above 0 and below 100")


def require_coordinates(lat_deg: Values, lon_deg: Values = 0.0) -> None:
    require(np.abs(lat_deg) <= 90, "a latitude must be from -90 to 90")
    require(np.abs(lon_deg) <= 180, "a longitude must be from -180 to 180")


def require_profiles(distance_km: Floats, height_m: Floats, *, least_samples: int) -> None:
    require(
        distance_km.shape[-1] == height_m.shape[-1] >= least_samples,
        f"a profile needs at least {least_samples} samples, each with a distance and a height",
    )
    require_finite({"a profile's distance": distance_km, "a profile's height": height_m})
    require(distance_km[..., 0] == 0, "a profile must start at distance 0")
    require(distance_km[..., 1:] > distance_km[..., :-1], "a profile's distances must increase")
