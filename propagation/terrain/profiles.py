"""The ground along many paths at once."""

from dataclasses import dataclass

import numpy as np
from pyproj import Geod

from propagation.arrays import Floats, Values
from propagation.terrain.folder import Ground, Terrain
from propagation.validity import require, require_coordinates

_WGS84 = Geod(ellps="WGS84")


@dataclass(frozen=True)
class GroundProfiles(Ground):
    """The ground along many paths.

    The last axis runs from the transmitter to the receiver. No height is NaN. A
    stretch that is void or missing is bridged by a straight line, or held level at an end, and a
    path with no height at all is flat at sea level.
    """

    distance_km: Floats
    lat_deg: Floats
    lon_deg: Floats


def ground_profiles(
    terrain: Terrain,
    tx_lat_deg: Values,
    tx_lon_deg: Values,
    rx_lat_deg: Values,
    rx_lon_deg: Values,
    *,
    samples: int | Floats,
) -> GroundProfiles:
    """Profiles along the geodesics. The ends broadcast; allow 100 bytes for each sample.

    `samples` is how many there are at even steps, or else the share of the way at which each lies.
    """
    share = samples if isinstance(samples, np.ndarray) else np.linspace(0, 1, max(samples, 0))
    require(len(share) >= 2, "a profile needs at least 2 samples")
    require_coordinates(tx_lat_deg, tx_lon_deg)
    require_coordinates(rx_lat_deg, rx_lon_deg)
    tx_lon, tx_lat, rx_lon, rx_lat = np.broadcast_arrays(
        tx_lon_deg, tx_lat_deg, rx_lon_deg, rx_lat_deg
    )
    require(np.abs(rx_lon - tx_lon) < 180, "a profile cannot cross the 180th meridian")
    bearing_deg, _, length_m = _WGS84.inv(tx_lon, tx_lat, rx_lon, rx_lat)
    middle_lon, middle_lat, _ = _WGS84.fwd(tx_lon, tx_lat, bearing_deg, length_m / 2)
    lat_deg = _parabola(tx_lat, middle_lat, rx_lat, share)
    lon_deg = _parabola(tx_lon, middle_lon, rx_lon, share)
    ground = terrain.ground(lat_deg, lon_deg)
    return GroundProfiles(
        height_m=_bridged(ground.height_m),
        void=ground.void,
        missing=ground.missing,
        missing_tiles=ground.missing_tiles,
        distance_km=np.multiply.outer(length_m / 1000, share),
        lat_deg=lat_deg,
        lon_deg=lon_deg,
    )


def _parabola(start: Floats, middle: Floats, end: Floats, share: Floats) -> Floats:
    """Interpolate along the parabola through three points.

    It keeps within a few metres of a geodesic of 150 km, for far less work than following it.
    """
    weights = [(1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)]
    return np.asarray(np.stack([start, middle, end], axis=-1) @ np.array(weights))


def _bridged(height_m: Floats) -> Floats:
    unknown = np.isnan(height_m)
    if not unknown.any():
        return height_m
    count = height_m.shape[-1]
    sample = np.arange(count)
    before = np.maximum.accumulate(np.where(unknown, -1, sample), axis=-1)
    after = np.minimum.accumulate(np.where(unknown, count, sample)[..., ::-1], axis=-1)[..., ::-1]
    # Where nothing is known on one side, the clipped index finds NaN at that end.
    before_m, after_m = (
        np.take_along_axis(height_m, np.clip(index, 0, count - 1), axis=-1)
        for index in (before, after)
    )
    line_m = before_m + (after_m - before_m) * (sample - before) / np.maximum(after - before, 1)
    return np.nan_to_num(np.where(np.isnan(line_m), np.fmax(before_m, after_m), line_m))
