"""Time and memory of a study in a twin city: python benchmarks/study.py [--profile] [CASE ...]

Each figure is the CPU time of a fresh process on one thread, with imports and the border data.
The register has 2,000 sectors, 150 of them within 20 km and the rest from 20 to 200 km.
"""

import argparse
import cProfile
import os
import pstats
import random
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from bot import study
from config.countries import Country
from config.rulebook import default_rulebook
from config.study import StudySettings
from forms.sector import Sector
from propagation import borders
from propagation.geodesy import Chart

NEAR_SECTORS, REGISTER_SECTORS = 150, 2000
TOWN_KM, NEAR_KM, FAR_KM = 6, 20, 200


class Case(NamedTuple):
    place: tuple[float, float]
    ours: Country
    request: dict[str, Any]
    register: dict[str, Any]
    gsm_channels: int = 0  # drawn at random for each sector


URUGUAIANA, FOZ = (-29.745, -57.095), (-25.51, -54.60)
GSM = {"PC": "GSM", "SUB": (1975, 1990)}
CASES = {
    "no-channels": Case(URUGUAIANA, Country.ARGENTINA, GSM, GSM),
    "channel-plans": Case(URUGUAIANA, Country.ARGENTINA, GSM, GSM, gsm_channels=4),
    "base-to-base": Case(
        URUGUAIANA,
        Country.ARGENTINA,
        {"PC": "UMTS", "SUB": (2120, 2135)},
        {"PC": "GSM", "SUB": (1930, 1945)},
    ),
    "by-a-reservoir": Case(FOZ, Country.PARAGUAY, GSM, GSM),
}


def stations(
    case: Case, country: Country, sectors: int, within_km: tuple[float, float], seed: int
) -> list[study.Station]:
    """Sites of three sectors, scattered over a country's land."""
    dice, found = random.Random(seed), []
    while len(found) < sectors:
        lat, lon = Chart(*case.place).along(dice.uniform(0, 360), dice.uniform(*within_km))
        if borders.is_water(lat, lon) or not shapely.contains_xy(
            borders.territory(country.iso), lon, lat
        ):
            continue
        site = {"ADM": country, "LAT": lat, "LON": lon, "HA": dice.randrange(25, 61)}
        site |= {"SIG": f"{country}{seed}-{len(found) // 3:03}", "POT": dice.uniform(24, 30)}
        site |= case.register if country is case.ours else case.request
        first_deg = dice.randrange(120)
        for azimuth_deg in range(first_deg, 360, 120):
            channels = dice.sample(range(737, 811), case.gsm_channels)
            found.append(_station(**site, ACU=azimuth_deg, TE=dice.randrange(7), CC=channels))
    return found[:sectors]


def _station(**fields: Any) -> study.Station:
    antenna = {"G": 15, "AH": 65, "TM": 0, "POL": "V", "CT": 70}
    contact = {"PS": "Operador", "NOM": "Espectro", "TEL": "0", "EM": "espectro@operador.example"}
    common = {"A": "ADD", "LOC": "Frontera", "FE": date(2026, 3, 2), **antenna, **contact}
    return study.Station(sector=Sector.model_validate(common | fields))


def run(name: str, sectors: int, whole: bool, profile: bool, terrain: Path | None = None) -> str:
    """`whole` adds the cures and the annex as a PDF."""
    case = CASES[name]
    request = stations(case, Country.BRAZIL, sectors, (0, TOWN_KM), seed=1)
    register = stations(case, case.ours, NEAR_SECTORS, (0, NEAR_KM), seed=2)
    register += stations(case, case.ours, REGISTER_SECTORS - NEAR_SECTORS, (NEAR_KM, FAR_KM), 3)
    profiler = cProfile.Profile()
    if profile:
        profiler.enable()
    rules, ground = default_rulebook(), study.Ground.load(StudySettings(terrain=terrain), Path())
    result = study.study(request, register, rules, ground, cures=whole, draw=whole)
    if whole:
        from bot.letters.annex import annex_html
        from bot.letters.rendering.pdf import to_pdf

        to_pdf(annex_html(result, "es"), [])
    if profile:
        pstats.Stats(profiler).sort_stats("cumulative").print_stats("bot.|propagation.", 45)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"{name:15} {sectors:4} sectors  {'with cures and annex' if whole else 'verdict':20}"
        f" {time.process_time():6.1f} s {peak_mb:5.0f} MB"
        f"  {len(result.conflicts)} conflicts, {len(result.suggestions)} suggestions"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--sectors", type=int, nargs="+", default=[18, 180])
    parser.add_argument("--profile", action="store_true")
    parser.add_argument("--terrain", type=Path, metavar="DIR", help="default: flat ground")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        for name in options.cases or CASES:
            for sectors in options.sectors:
                for whole in (False, True):
                    job = fresh.submit(run, name, sectors, whole, options.profile, options.terrain)
                    print(job.result(), flush=True)


if __name__ == "__main__":
    main()
