"""The way into P.452: checks the input, and takes the profiles a block at a time."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from propagation import validity
from propagation.arrays import Floats, in_blocks, numbers_of, shape_of
from propagation.p452.blend import blended_loss_db
from propagation.p452.climate import climate_of
from propagation.p452.gases import ZERO_CELSIUS_K
from propagation.p452.geometry import geometry_of
from propagation.p452.paths import DUCTING_LAPSE, Paths, Polarisation, Profiles, Zone
from propagation.validity import Flag, Loss, outside, require

_BLOCK_SAMPLES = 100_000
_LEAST_SAMPLES = 4
_FREQUENCY_GHZ = (0.1, 50)
_TIME_PCT = (0.001, 50)
_LONGEST_KM = 10_000


def basic_loss(paths: Paths, profiles: Profiles) -> Loss:
    """The loss that is not exceeded for `time_pct` of an average year."""
    paths = validity.as_finite_arrays(paths)
    _refuse_the_impossible(paths, profiles)
    arrays = {name: np.asarray(a) for name, a in vars(profiles).items() if a is not None}
    *batch, samples = np.broadcast_shapes(
        (*shape_of(numbers_of(paths)), 1), *(a.shape for a in arrays.values())
    )
    stacked: dict[str, NDArray[Any]] = {
        name: np.broadcast_to(a, (*batch, samples)).reshape(-1, samples)
        for name, a in arrays.items()
    }

    def loss_db(block: Paths, rows: slice) -> Floats:
        ground = Profiles(**{name: a[rows] for name, a in stacked.items()})
        climate = climate_of(ground, block.midpoint_lat_deg)
        return blended_loss_db(block, geometry_of(block, ground), climate)

    one_per_profile = replace(paths, tx_height_m=np.broadcast_to(paths.tx_height_m, batch))
    return validity.flagged(
        in_blocks(loss_db, one_per_profile, _BLOCK_SAMPLES // samples + 1),
        {
            Flag.FREQUENCY: outside(paths.frequency_ghz, _FREQUENCY_GHZ),
            Flag.TIME: outside(paths.time_pct, _TIME_PCT),
            Flag.DISTANCE: profiles.distance_km[..., -1] > _LONGEST_KM,
        },
    )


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
    require(np.isin(profiles.zone, list(Zone)), "a zone must be 1 (coastal), 2 (inland) or 3 (sea)")
    validity.require_profiles(profiles.distance_km, profiles.height_m, least_samples=_LEAST_SAMPLES)
