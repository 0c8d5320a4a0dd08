"""The procedure of Annex 6, and the input that it accepts."""

import numpy as np

from propagation import validity
from propagation.arrays import Condition, Floats, blocks, flattened, on_both_branches, shape_of
from propagation.formulas import lg
from propagation.p1546 import corrections
from propagation.p1546.curves import Curves, built_in_curves
from propagation.p1546.paths import (
    Area,
    Paths,
    fresnel_distance_km,
    maximum_field,
    slope_distance_km,
    transmitter_height_m,
)
from propagation.p1546.surfaces import LOWEST_OVER_SEA_M, curve_field
from propagation.validity import Flag, Loss, outside, require

_BLOCK_PATHS = 8192
_FREQUENCY_MHZ = (30, 4000)
_TIME_PCT = (1, 50)
_LOCATIONS_PCT = (1, 99)
_LONGEST_KM = 1000
_LOWEST_OVER_LAND_M = 1.0
_HIGHEST_M = 3000.0


def basic_loss(paths: Paths, curves: Curves | None = None) -> Loss:
    """The loss on each path. Without `curves` from `read_tables`, water is flagged."""
    chosen = curves or built_in_curves()
    paths = validity.as_finite_arrays(paths)
    _refuse_the_impossible(paths)
    loss_db = np.empty(shape_of(paths))
    with on_both_branches():
        for rows, block in blocks(flattened(paths, loss_db.shape), loss_db.size, _BLOCK_PATHS):
            loss_db.reshape(-1)[rows] = _loss_db(block, chosen)
    return validity.flagged(loss_db, _doubts(paths, chosen))


def _loss_db(paths: Paths, curves: Curves) -> Floats:
    km = np.maximum(paths.distance_km, corrections.CURVES_START_KM)
    h1_m = np.minimum(transmitter_height_m(paths), _HIGHEST_M)
    h1_m = np.where(paths.sea_fraction == 1, np.maximum(h1_m, LOWEST_OVER_SEA_M), h1_m)
    ceiling = maximum_field(paths, paths.distance_km)

    field = curve_field(paths, curves, km, h1_m, ceiling) + corrections.clearance_db(paths)
    field = (
        np.maximum(field, corrections.scatter_field(paths, km))
        + corrections.receiver_height_db(paths, km, h1_m)
        + corrections.transmitter_clutter_db(paths)
        + corrections.slope_db(paths, km)
    )
    field = corrections.on_short_paths(paths, field) + corrections.locations_db(paths)
    return 139.3 - np.minimum(field, ceiling) + 20 * lg(paths.frequency_mhz)  # (40)


def _refuse_the_impossible(paths: Paths) -> None:
    validity.require_positive(frequency_mhz=paths.frequency_mhz, rx_height_m=paths.rx_height_m)
    validity.require_not_negative(
        distance_km=paths.distance_km,
        tx_height_m=paths.tx_height_m,
        rx_clutter_m=paths.rx_clutter_m,
        tx_clutter_m=paths.tx_clutter_m,
        square_side_m=paths.square_side_m,
    )
    validity.require_percentage(time_pct=paths.time_pct, locations_pct=paths.locations_pct)
    require(~np.asarray(outside(paths.sea_fraction, (0, 1))), "sea_fraction must be from 0 to 1")
    require(paths.rx_area in tuple(Area), f"rx_area must be one of {', '.join(Area)}")
    require(
        (paths.tx_horizon_deg is None) == (paths.rx_horizon_deg is None),
        "troposcatter needs the horizon angles of both ends",
    )
    if np.any(paths.distance_km == 0):
        require(slope_distance_km(paths, paths.distance_km) > 0, "the two antennas coincide")
    low_band_at_sea = (paths.frequency_mhz < 100) & (paths.sea_fraction > 0)
    if np.any(low_band_at_sea):
        is_short = paths.distance_km < fresnel_distance_km(600, transmitter_height_m(paths), 10)
        require(~(low_band_at_sea & is_short), "short sea paths under 100 MHz are not covered")


def _doubts(paths: Paths, curves: Curves) -> dict[Flag, Condition]:
    h1_m = transmitter_height_m(paths)
    has_sea = paths.sea_fraction > 0
    lowest_rx_m = LOWEST_OVER_SEA_M if paths.rx_area == Area.SEA else _LOWEST_OVER_LAND_M
    clearance_deg = 0.0 if paths.clearance_deg is None else paths.clearance_deg
    return {
        Flag.FREQUENCY: outside(paths.frequency_mhz, _FREQUENCY_MHZ),
        Flag.DISTANCE: paths.distance_km > _LONGEST_KM,
        Flag.TIME: outside(paths.time_pct, _TIME_PCT),
        Flag.LOCATIONS: outside(paths.locations_pct, _LOCATIONS_PCT),
        Flag.TX_HEIGHT: (h1_m > _HIGHEST_M)
        | (has_sea & (h1_m < LOWEST_OVER_SEA_M))
        | (paths.tx_height_m < _LOWEST_OVER_LAND_M),
        Flag.RX_HEIGHT: paths.rx_height_m < lowest_rx_m,
        Flag.CLEARANCE: clearance_deg > corrections.CLEARANCE_DEG[1],
        Flag.SEA_WITHOUT_TABLES: has_sea & (curves.is_fitted or paths.water not in curves.sea),
    }
