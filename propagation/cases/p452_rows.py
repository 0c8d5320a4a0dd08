"""The columns of a P.452 case, and the file of profiles that goes with them."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from propagation import p452
from propagation.arrays import Floats
from propagation.cases.table import Case, Row, lines_of
from propagation.validity import Loss, PropagationError, require

_REQUIRED = {
    "f_ghz": "frequency_ghz",
    "p_pct": "time_pct",
    "htg_m": "tx_height_m",
    "hrg_m": "rx_height_m",
    "DN": "refractivity_lapse",
    "N0": "surface_refractivity",
}
_OPTIONAL = {
    "Gt_dbi": "tx_gain_dbi",
    "Gr_dbi": "rx_gain_dbi",
    "pol": "polarisation",
    "dct_km": "tx_coast_km",
    "dcr_km": "rx_coast_km",
    "press_hpa": "pressure_hpa",
    "temp_c": "temperature_c",
}

Profile = dict[str, Floats]


def p452_case(row: Row, profiles: Mapping[str, Profile]) -> Case:
    profile = profiles.get(row.text("id"))
    if profile is None:
        raise PropagationError("no profile has this id")
    tx, rx = ((row.number(f"{end}_lat"), row.number(f"{end}_lon")) for end in ("tx", "rx"))
    midpoint = {
        "midpoint_lat_deg": p452.midpoint_latitude_deg(*tx, *rx, profile["distance_km"][-1])
    }
    return Case(
        _loss, (), {**row.numbers(_REQUIRED), **row.given(_OPTIONAL), **midpoint, **profile}
    )


def _loss(distance_km: Floats, height_m: Floats, clutter_m: Floats, zone: Any, **path: Any) -> Loss:
    return p452.basic_loss(
        p452.Paths(**path), p452.Profiles(distance_km, height_m, clutter_m, zone)
    )


def read_profiles(path: Path) -> dict[str, Profile]:
    """Profiles by id, from one JSON object a line."""
    profiles = {}
    for number, line in enumerate(lines_of(path), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            require(isinstance(record, dict), "it must be a JSON object")
            name = str(record["id"])
            require(name not in profiles, f"a second profile has the id {name}")
            profiles[name] = _profile(record)
        except KeyError as error:
            raise PropagationError(f"{path}, line {number}: {error} is missing") from None
        except (ValueError, TypeError) as error:
            raise PropagationError(f"{path}, line {number} is not a profile: {error}") from None
    return profiles


def _profile(record: Mapping[str, Any]) -> Profile:
    height_m = np.array(record["h_m"], dtype=np.float64)
    samples = height_m.size
    require(height_m.shape == (record["n"],) and samples > 0, "h_m must hold n heights")

    def unpacked(key: str) -> Floats:
        values, counts = zip(*record[key], strict=True)
        require(sum(counts) == samples, f"the counts in {key} must add up to n")
        return np.repeat(np.array(values, dtype=np.float64), counts)

    return {
        "distance_km": np.arange(samples) * float(record["step_m"]) / 1000,
        "height_m": height_m,
        "clutter_m": unpacked("clutter_m_rle"),
        "zone": unpacked("zone_rle"),
    }
