"""Time and memory of a study in a twin city: python benchmarks/study.py [options] [CASE ...]

Each figure is the CPU time of a fresh process on one thread, with imports and the border data.
The register has 2,000 sectors, 150 of them within 20 km and the rest from 20 to 200 km.
This file uses only what the first release offered, so `--against` can run it on an earlier commit.
"""

import argparse
import cProfile
import math
import os
import pstats
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from bot import study
from config.countries import Country
from config.rulebook import default_rulebook
from config.study import StudySettings
from forms.sector import Sector
from propagation import borders
from propagation.geodesy import Chart

ROOT = Path(__file__).resolve().parent.parent
TILE_SIDE = 1201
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
LTE = {"PC": "LTE", "SUB": (1805, 1845), "FREQ": [1815], "BW": 20}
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
    "lte": Case(URUGUAIANA, Country.ARGENTINA, LTE, LTE),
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


def networks(name: str, sectors: int) -> tuple[list[study.Station], list[study.Station]]:
    """Return a case's request and its register."""
    case = CASES[name]
    request = stations(case, Country.BRAZIL, sectors, (0, TOWN_KM), seed=1)
    register = stations(case, case.ours, NEAR_SECTORS, (0, NEAR_KM), seed=2)
    register += stations(case, case.ours, REGISTER_SECTORS - NEAR_SECTORS, (NEAR_KM, FAR_KM), 3)
    return request, register


def run(name: str, sectors: int, whole: bool, profile: bool, terrain: str | None = None) -> str:
    """`whole` adds the cures and the annex as a PDF."""
    request, register = networks(name, sectors)
    profiler = cProfile.Profile()
    if profile:
        profiler.enable()
    rules, ground = default_rulebook(), study.Ground.load(StudySettings(terrain=terrain), Path())
    result = study.study(request, register, rules, ground, cures=whole, draw=whole)
    if whole:
        from bot.letters.annex import annex_html

        try:
            from bot.letters.rendering.pdf import to_pdf
        except ImportError:
            from bot.letters.pdf import to_pdf  # where the first release has it

        to_pdf(annex_html(result, "es"), [])
    if profile:
        pstats.Stats(profiler).sort_stats("cumulative").print_stats("bot.|propagation.", 45)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"{name:15} {sectors:4} sectors  {'with cures and annex' if whole else 'verdict':20}"
        f" {time.process_time():6.1f} s {peak_mb:5.0f} MB"
        f"  {len(result.conflicts)} conflicts, {len(result.suggestions)} suggestions"
    )


def write_hills(folder: Path) -> None:
    """Write invented terrain, with hills of some 100 m, around each case's place."""
    steps = np.linspace(0, 1, TILE_SIDE)
    places = {case.place for case in CASES.values()}
    for (lat, lon), north, east in product(places, range(-2, 3), range(-2, 3)):
        south, west = math.floor(lat) + north, math.floor(lon) + east
        y, x = (south + 1 - steps)[:, None] * 111, (west + steps) * 97
        height_m = 120 + 40 * np.sin(x / 3.1) * np.cos(y / 2.3) + 12 * np.sin(x / 0.5 + y / 0.7)
        height_m.astype(">i2").tofile(folder / f"S{-south:02}W{-west:03}.hgt")


def sampling_error(name: str) -> str:
    """Compare a study's samples with the whole grid."""
    from bot.study.criteria import scenes

    given = (*networks(name, 18), default_rulebook(), study.Ground())
    sampled = study.study(*given, cures=False, draw=False).conflicts
    scenes.MOST_LEVELS = math.inf
    whole = study.study(*given, cures=False, draw=False).conflicts
    found = {(each.kind, each.station): each.margin_db for each in sampled}
    errors_db = [found[key] - c.margin_db for c in whole if (key := (c.kind, c.station)) in found]
    missed = [c for c in whole if (c.kind, c.station) not in found]
    return (
        f"{name:15} {len(whole)} conflicts on the whole grid. Margins differ by"
        f" {np.median(errors_db):.1f} dB at the median and {max(errors_db):.1f} dB at most."
        f" {len(missed)} are missed, which lose {sum(c.lost_km2 for c in missed):.2f} km² of"
        f" {sum(c.lost_km2 or 0 for c in whole):.0f}. {len(found) - len(errors_db)} are false."
    )


def in_a_fresh_process(tree: Path, job: Callable[..., str], *arguments: object) -> str:
    """Run a job with the code of a checkout."""
    call = f"import runpy; print(runpy.run_path({__file__!r})[{job.__name__!r}](*{arguments!r}))"
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(tree)}
    command = [sys.executable, "-c", call]
    return subprocess.check_output(command, cwd=tree, env=environment, text=True).rstrip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--sectors", type=int, nargs="+", default=[18, 180])
    parser.add_argument("--profile", action="store_true")
    parser.add_argument("--terrain", type=Path, metavar="DIR", help="default: flat ground")
    parser.add_argument("--hills", action="store_true", help="on invented terrain")
    parser.add_argument("--against", metavar="COMMIT", help="time that commit too")
    parser.add_argument("--sampling", action="store_true", help="measure its error instead")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        trees, terrain = {"now": ROOT}, options.terrain and str(options.terrain.resolve())
        if options.against:
            trees[options.against] = checkout(options.against, Path(folder, "earlier"))
        if options.hills:
            write_hills(Path(terrain := tempfile.mkdtemp(dir=folder)))
        for name in options.cases or CASES:
            if options.sampling:
                print(in_a_fresh_process(ROOT, sampling_error, name), flush=True)
                continue
            for sectors, whole, label in product(options.sectors, (False, True), trees):
                given = (name, sectors, whole, options.profile, terrain)
                print(f"{label:8}", in_a_fresh_process(trees[label], run, *given), flush=True)


def checkout(commit: str, folder: Path) -> Path:
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


if __name__ == "__main__":
    main()
