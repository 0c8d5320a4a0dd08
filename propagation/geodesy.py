"""Distances and bearings on the WGS84 ellipsoid, by way of a flat chart centred on one place."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from propagation.arrays import Floats

_EQUATORIAL_RADIUS_KM = 6378.137
_ECCENTRICITY_SQUARED = 6.69437999014e-3
MEAN_RADIUS_KM = 6371.0


def earth_centred_km(lat_deg: ArrayLike, lon_deg: ArrayLike) -> Floats:
    """Points at sea level as x, y and z, along the first axis."""
    lat, lon = np.broadcast_arrays(np.radians(lat_deg), np.radians(lon_deg))
    normal_km = _EQUATORIAL_RADIUS_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    from_axis_km = normal_km * np.cos(lat)
    z_km = normal_km * (1 - _ECCENTRICITY_SQUARED) * np.sin(lat)
    return np.stack([from_axis_km * np.cos(lon), from_axis_km * np.sin(lon), z_km])


@dataclass(frozen=True)
class Chart:
    """Kilometres east and north of an origin, true in distance and bearing from that origin.

    Within 200 km it agrees with the geodesic to a metre, at a small part of the cost.
    """

    lat_deg: float
    lon_deg: float

    def to_km(self, lat_deg: ArrayLike, lon_deg: ArrayLike) -> tuple[Floats, Floats]:
        return self.place(earth_centred_km(lat_deg, lon_deg))

    def place(self, centred_km: Floats) -> tuple[Floats, Floats]:
        """As `to_km`, for points that many charts look at and `earth_centred_km` has prepared."""
        flat = self.axes @ centred_km.reshape(3, -1) - (self.axes @ self.origin_km)[:, None]
        east_km, north_km, up_km = flat.reshape(centred_km.shape)
        # An arc of angle t is t / sin t times its shadow on the tangent plane.
        sag = up_km / -MEAN_RADIUS_KM
        stretch = 1 + sag * (1 / 3 + sag * (2 / 15))
        return east_km * stretch, north_km * stretch

    def to_degrees(self, east_km: ArrayLike, north_km: ArrayLike) -> tuple[Floats, Floats]:
        """Latitudes and longitudes."""
        east, north = np.broadcast_arrays(east_km, north_km)
        angle_squared = (east**2 + north**2) / MEAN_RADIUS_KM**2
        shrink = 1 - angle_squared / 6
        local = np.stack([east * shrink, north * shrink, angle_squared * (-MEAN_RADIUS_KM / 2)])
        centred = self.axes.T @ local.reshape(3, -1) + self.origin_km[:, None]
        x, y, z = centred.reshape(local.shape)
        lat = np.arctan2(z, (1 - _ECCENTRICITY_SQUARED) * np.sqrt(x * x + y * y))
        return np.degrees(lat), np.degrees(np.arctan2(y, x))

    def along(self, bearing_deg: ArrayLike, distance_km: ArrayLike) -> tuple[Floats, Floats]:
        """Latitudes and longitudes at these bearings and distances from the origin."""
        bearing = np.radians(bearing_deg)
        return self.to_degrees(np.sin(bearing) * distance_km, np.cos(bearing) * distance_km)

    def flatten(self, lon_lat: Floats) -> Floats:
        """`to_km` on rows of coordinates, for `shapely.transform`."""
        return np.column_stack(self.to_km(lon_lat[:, 1], lon_lat[:, 0]))

    def unflatten(self, east_north: Floats) -> Floats:
        """`to_degrees` on rows of coordinates, for `shapely.transform`."""
        return np.column_stack(self.to_degrees(east_north[:, 0], east_north[:, 1])[::-1])

    def bounds(self, radius_km: float) -> tuple[float, float, float, float]:
        """West, south, east and north limits, in degrees, of a box that holds this circle."""
        lat_deg, lon_deg = self.to_degrees(
            radius_km * np.array([-1, 0, 1, -1, 0, 1]), radius_km * np.array([-1, -1, -1, 1, 1, 1])
        )
        return lon_deg.min(), lat_deg.min(), lon_deg.max(), lat_deg.max()

    @cached_property
    def origin_km(self) -> Floats:
        return earth_centred_km(self.lat_deg, self.lon_deg)

    @cached_property
    def axes(self) -> Floats:
        """Unit vectors east, north and up."""
        lat, lon = np.radians([self.lat_deg, self.lon_deg])
        east = [-np.sin(lon), np.cos(lon), 0]
        north = [-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)]
        up = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        return np.array([east, north, up])
