"""Levels worked out path by path, with geodesics and the formulas written out, and no short cut."""

import numpy as np
import shapely

from propagation import borders, p1546
from tests.study.sites import WGS84


def pattern_db(sector, bearing_deg, below_deg):
    gain_dbi, tilt_deg = sector.gain_dbd + 2.15, abs(sector.electrical_tilt_deg)
    off_deg = (bearing_deg - sector.azimuth_deg + 180) % 360 - 180
    vertical_deg = 31000 * 10 ** (-gain_dbi / 10) / sector.beamwidth_deg
    vertical_db = np.minimum(12 * ((below_deg - tilt_deg) / vertical_deg) ** 2, 20)
    return -np.minimum(12 * (off_deg / sector.beamwidth_deg) ** 2 + vertical_db, 25)


def level_dbm(station, lat, lon, time_pct, *, wet=False, curves=None):
    """From 1 km outward, over flat ground."""
    sector = station.sector
    mast = np.full_like(lon, sector.lon_deg), np.full_like(lat, sector.lat_deg)
    bearing_deg, _, metres = WGS84.inv(*mast, lon, lat)
    paths = p1546.Paths(
        distance_km=metres / 1000,
        frequency_mhz=sector.band.low_mhz,
        time_pct=time_pct,
        tx_height_m=sector.height_m,
        rx_height_m=3,
        sea_fraction=share_of_water(sector, lat, lon) if wet else 0,
    )
    below_deg = np.degrees(np.arctan2(sector.height_m - 3, metres))
    gain_db = pattern_db(sector, bearing_deg, below_deg)
    return sector.erp_dbw + 32.15 + gain_db - p1546.basic_loss(paths, curves).db


def share_of_water(sector, lat, lon):
    ways = [
        shapely.LineString([(sector.lon_deg, sector.lat_deg), end])
        for end in zip(lon, lat, strict=True)
    ]
    return np.minimum(
        shapely.length(shapely.intersection(ways, borders.water())) / shapely.length(ways), 1
    )


def line_of_sight_db(km, frequency_mhz, time_pct):
    """P.452 (8) and (10a) on a short clear path. Gases add under 0.02 dB."""
    focusing_db = 2.6 * (1 - np.exp(-0.1 * km)) * np.log10(time_pct / 50)
    return 92.4 + 20 * np.log10(frequency_mhz / 1000 * km) + focusing_db


def msi(attenuation_db):
    """A pattern file with this horizontal cut, the same at every elevation."""
    horizontal = "".join(f"{deg} {attenuation_db(deg)}\n" for deg in range(360))
    vertical = "".join(f"{deg} 0\n" for deg in range(360))
    return f"NAME Test\nHORIZONTAL 360\n{horizontal}VERTICAL 360\n{vertical}".encode()
