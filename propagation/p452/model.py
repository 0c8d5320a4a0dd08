"""The way into P.452: checks the input, and takes the profiles a block at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from propagation import validity
from propagation.arrays import blocks, flattened, on_both_branches, shape_of
from propagation.p452.blend import blended_loss_db
from propagation.p452.climate import Climate, climate_of
from propagation.p452.gases import ZERO_CELSIUS_K
from propagation.p452.geometry import Geometry, geometry_of
from propagation.p452.paths import DUCTING_LAPSE, Paths, Polarisation, Profiles
from propagation.validity import Flag, Loss, outside, require

_BLOCK_PATHS = 4096
_BLOCK_SAMPLES = 40_000
_LEAST_SAMPLES = 4
_FREQUENCY_GHZ = (0.1, 50)
_TIME_PCT = (0.001, 50)
_LONGEST_KM = 10_000


def basic_loss(paths: Paths, profiles: Profiles) -> Loss:
    """The loss that is not exceeded for `time_pct` of an average year."""
    paths = validity.as_finite_arrays(paths)
    _refuse_the_impossible(paths, profiles)
    arrays = {name: np.asarray(a) for name, a in vars(profiles).items() if a is not None}
    *shape, samples = np.broadcast_shapes(
        (*shape_of(paths), 1), *(a.shape for a in arrays.values())
    )
    stacked = {
        name: np.broadcast_to(a, (*shape, samples)).reshape(-1, samples)
        for name, a in arrays.items()
    }
    loss_db = np.empty(shape)
    with on_both_branches():
        for rows, block in blocks(flattened(paths, loss_db.shape), loss_db.size, _BLOCK_PATHS):
            analysis = _analysed(block, _cut(stacked, rows))
            loss_db.reshape(-1)[rows] = blended_loss_db(block, *analysis)
    return validity.flagged(
        loss_db,
        {
            Flag.FREQUENCY: outside(paths.frequency_ghz, _FREQUENCY_GHZ),
            Flag.TIME: outside(paths.time_pct, _TIME_PCT),
            Flag.DISTANCE: profiles.distance_km[..., -1] > _LONGEST_KM,
        },
    )


def _analysed(paths: Paths, stacked: dict[str, Any]) -> tuple[Geometry, Climate]:
    """The passes along the profiles, in blocks much smaller than those of the later steps."""
    count, samples = stacked["height_m"].shape
    geometries, climates = [], []
    for rows, block in blocks(paths, count, _BLOCK_SAMPLES // samples + 1):
        profiles = Profiles(**_cut(stacked, rows))
        geometries.append(geometry_of(block, profiles))
        climates.append(climate_of(profiles, block.midpoint_lat_deg))
    return _joined(geometries), _joined(climates)


def _cut(stacked: dict[str, Any], rows: slice) -> dict[str, Any]:
    return {name: values[rows] for name, values in stacked.items()}


def _joined(parts: Sequence[Any]) -> Any:
    """Arrays, or named tuples of them, end to end."""
    if isinstance(parts[0], tuple):
        return type(parts[0])(*map(_joined, zip(*parts, strict=True)))
    return np.concatenate(parts)


def _refuse_the_impossible(paths: Paths, profiles: Profiles) -> None:
    validity.require_positive(
        frequency_ghz=paths.frequency_ghz,
        tx_height_m=paths.tx_height_m,
        rx_height_m=paths.rx_height_m,
        pressure_hpa=paths.pressure_hpa,
        refractivity_lapse=paths.refractivity_lapse,
        surface_refractivity=paths.surface_refractivity,
    )
    validity.require_not_negative(
        tx_coast_km=paths.tx_coast_km, rx_coast_km=paths.rx_coast_km, clutter_m=profiles.clutter_m
    )
    validity.require_percentage(time_pct=paths.time_pct)
    require(paths.refractivity_lapse < DUCTING_LAPSE, f"ΔN must be under {DUCTING_LAPSE}")
    require(paths.temperature_c > -ZERO_CELSIUS_K, "temperature_c must be above absolute zero")
    validity.require_coordinates(paths.midpoint_lat_deg)
    require(np.isin(paths.polarisation, list(Polarisation)), "polarisation must be 1 or 2")
    validity.require_profiles(profiles.distance_km, profiles.height_m, least_samples=_LEAST_SAMPLES)
