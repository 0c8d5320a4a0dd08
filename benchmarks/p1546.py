"""P.1546 land paths a second, on one core: python benchmarks/p1546.py"""

import sys
import time
from dataclasses import replace

import numpy as np

from propagation import p1546

PATHS = 2_000_000
RUNS = 5
TARGET_PER_S = 2_000_000


def batches() -> dict[str, p1546.Paths]:
    draw = np.random.default_rng(1546).uniform
    one_sector = p1546.Paths(
        distance_km=10 ** draw(-1, 2.2, PATHS),
        frequency_mhz=1805,
        time_pct=10,
        tx_height_m=40,
        rx_height_m=3,
    )
    all_different = replace(
        one_sector,
        frequency_mhz=draw(1710, 2200, PATHS),
        time_pct=draw(1, 50, PATHS),
        tx_height_m=draw(10, 120, PATHS),
        rx_height_m=draw(1.5, 10, PATHS),
        effective_height_m=draw(10, 300, PATHS),
    )
    horizon_deg = draw(-1, 5, PATHS)
    over_terrain = replace(
        one_sector,
        effective_height_m=(height_m := draw(-50, 300, PATHS)),
        short_path_height_m=height_m,
        clearance_deg=horizon_deg,
        tx_horizon_deg=draw(-2, 2, PATHS),
        rx_horizon_deg=horizon_deg,
        tx_ground_m=draw(50, 300, PATHS),
        rx_ground_m=draw(50, 300, PATHS),
    )
    return {
        "one sector, flat ground": one_sector,
        "one sector, terrain inputs": over_terrain,
        "frequency, time and heights all different": all_different,
    }


def cpu_s(paths: p1546.Paths) -> float:
    start = time.process_time()
    p1546.basic_loss(paths)
    return time.process_time() - start


def main() -> int:
    rates = {
        name: PATHS / np.median([cpu_s(paths) for _ in range(RUNS)])
        for name, paths in batches().items()
    }
    for name, rate in rates.items():
        print(f"{name}: {rate / 1e6:.1f} million paths a second")
    return int(min(rates.values()) < TARGET_PER_S)


if __name__ == "__main__":
    sys.exit(main())
