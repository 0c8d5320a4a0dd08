"""P.452 on 200-point profiles, against pycraf's per-path call: python benchmarks/p452.py

pycraf is under the GPL and no dependency of the product: `pip install pycraf` to run this.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from astropy import units as u
from pycraf import conversions, pathprof

from propagation import Floats, p452

PATHS = 20_000
PYCRAF_PATHS = 200
SAMPLES = 200
RUNS = 5
TARGET_RATIO = 80
LAT_DEG, LON_DEG = -30.0, -57.0
KM_PER_DEG = 110.9


def rolling_paths() -> tuple[p452.Paths, p452.Profiles]:
    """Inland paths of 5 to 100 km, each with its own ground and heights, on 24 carriers."""
    rng = np.random.default_rng(452)
    paths = p452.Paths(
        frequency_ghz=rng.choice(np.linspace(1.71, 2.17, 24), PATHS),
        time_pct=10,
        tx_height_m=rng.uniform(15, 80, PATHS),
        rx_height_m=rng.uniform(15, 80, PATHS),
        midpoint_lat_deg=LAT_DEG,
        refractivity_lapse=48,
        surface_refractivity=345,
    )
    distance_km = np.outer(rng.uniform(5, 100, PATHS), np.linspace(0, 1, SAMPLES))
    height_m = 300 + rng.normal(0, 3, (PATHS, SAMPLES)).cumsum(axis=1)
    return paths, p452.Profiles(distance_km, height_m)


def with_water_and_clutter(profiles: p452.Profiles) -> p452.Profiles:
    """pycraf is handed its zones' lengths and has no clutter profile, so this is extra work."""
    is_wet = profiles.height_m < 280
    zone = np.where(is_wet, p452.Zone.SEA, p452.Zone.INLAND)
    return replace(profiles, zone=zone, clutter_m=np.where(is_wet, 0.0, 5.0))


def pycraf_arguments(paths: p452.Paths, profiles: p452.Profiles, index: int) -> dict[str, object]:
    km = profiles.distance_km[index]
    half_deg = km[-1] / KM_PER_DEG / 2
    return {
        "freq": paths.frequency_ghz[index] * u.GHz,
        "temperature": 288.15 * u.K,
        "pressure": paths.pressure_hpa * u.hPa,
        "lon_t": LON_DEG * u.deg,
        "lat_t": (LAT_DEG - half_deg) * u.deg,
        "lon_r": LON_DEG * u.deg,
        "lat_r": (LAT_DEG + half_deg) * u.deg,
        "h_tg": paths.tx_height_m[index] * u.m,
        "h_rg": paths.rx_height_m[index] * u.m,
        "hprof_step": km[1] * u.km,
        "timepercent": paths.time_pct * u.percent,
        "polarization": 1,
        "delta_N": paths.refractivity_lapse * conversions.dimless / u.km,
        "N0": paths.surface_refractivity * conversions.dimless,
        "hprof_dists": km * u.km,
        "hprof_heights": profiles.height_m[index] * u.m,
        "hprof_bearing": 0 * u.deg,
        "hprof_backbearing": 180 * u.deg,
    }


def pycraf_loss_db(calls: list[dict[str, object]]) -> Floats:
    return np.array([pathprof.loss_complete(pathprof.PathProp(**call))[4].value for call in calls])


def cpu_s_per_path(compute: Callable[[], Floats]) -> float:
    start = time.process_time()
    count = len(compute())
    return (time.process_time() - start) / count


def main() -> int:
    paths, profiles = rolling_paths()
    calls = [pycraf_arguments(paths, profiles, index) for index in range(PYCRAF_PATHS)]
    varied = with_water_and_clutter(profiles)
    rivals = {
        "pycraf": lambda: pycraf_loss_db(calls),
        "inland": lambda: p452.basic_loss(paths, profiles).db,
        "with water and clutter": lambda: p452.basic_loss(paths, varied).db,
    }
    # Taking turns lets all meet the same load on the machine.
    runs = [[cpu_s_per_path(rival) for rival in rivals.values()] for _ in range(RUNS)]
    seconds = dict(zip(rivals, np.median(runs, axis=0), strict=True))
    for name, each_s in seconds.items():
        print(
            f"{name}: {each_s * 1e6:.1f} µs a path, {seconds['pycraf'] / each_s:.0f} times pycraf"
        )
    difference_db = np.abs(rivals["inland"]()[:PYCRAF_PATHS] - rivals["pycraf"]())
    print(
        f"median difference from pycraf, which follows P.452-16: {np.median(difference_db):.2f} dB"
    )
    return int(seconds.pop("pycraf") / max(seconds.values()) < TARGET_RATIO)


if __name__ == "__main__":
    sys.exit(main())
