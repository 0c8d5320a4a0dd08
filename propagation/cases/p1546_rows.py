"""The columns of a P.1546 case."""

import math
from typing import Any

from propagation import p1546
from propagation.arrays import Values
from propagation.cases.table import Case, Row, as_choice, as_number
from propagation.p1546 import Area, Curves, Water
from propagation.validity import Loss, PropagationError

_REQUIRED = {
    "d_km": "distance_km",
    "f_mhz": "frequency_mhz",
    "t_pct": "time_pct",
    "ha_m": "tx_height_m",
    "h2_m": "rx_height_m",
}
_OPTIONAL = {
    "heff_m": "effective_height_m",
    "R1_m": "tx_clutter_m",
    "R2_m": "rx_clutter_m",
    "tca_deg": "clearance_deg",
    "eff1_deg": "tx_horizon_deg",
    "eff2_deg": "rx_horizon_deg",
    "htter_m": "tx_ground_m",
    "hrter_m": "rx_ground_m",
    "q_pct": "locations_pct",
}
_AREAS = {area.value: area for area in Area}
_ZONES = {"Land": None, "Sea": Water.COLD, "Cold": Water.COLD, "Warm": Water.WARM}


def p1546_case(row: Row, curves: Curves | None) -> Case:
    numbers = row.numbers(_REQUIRED) | row.given(_OPTIONAL)
    area = row.choice("rx_area", _AREAS) if row.has("rx_area") else Area.RURAL
    water, numbers["sea_fraction"] = _water(row)
    if row.has("terrain_info") and row.choice("terrain_info", {"0": False, "1": True}):
        numbers |= _known_terrain(row, area)
    return Case(_loss, (curves, area, water), numbers)


def _loss(curves: Curves | None, area: Area, water: Water, **numbers: Any) -> Loss:
    return p1546.basic_loss(p1546.Paths(rx_area=area, water=water, **numbers), curves)


def _known_terrain(row: Row, area: Area) -> dict[str, Values]:
    columns = {"hb_m" if row.has("hb_m") else "heff_m": "short_path_height_m"}
    if area != Area.SEA and row.has("q_pct") and row.number("q_pct") != 50:
        columns["wa_m"] = "square_side_m"
    return row.numbers(columns)


def _water(row: Row) -> tuple[Water, float]:
    """The kind of water, which is warm if any of it is, and its share of the path."""
    says_water = row.has("path_kind") and row.text("path_kind").casefold() != "land"
    if not (says_water or row.has("zone_types")):
        return Water.COLD, 0.0
    zones = [as_choice(name, "zone_types", _ZONES) for name in row.text("zone_types").split(";")]
    lengths_km = [as_number(km, "zone_lengths_km") for km in row.text("zone_lengths_km").split(";")]
    if len(zones) != len(lengths_km) or min(lengths_km) < 0:
        raise PropagationError("zone_lengths_km must give a length of 0 or more for each zone")
    total_km = sum(lengths_km)
    if not math.isclose(total_km, row.number("d_km"), rel_tol=1e-3, abs_tol=0.005):
        raise PropagationError("zone_lengths_km must add up to d_km")
    sea_km = sum(km for zone, km in zip(zones, lengths_km, strict=True) if zone)
    return Water.WARM if Water.WARM in zones else Water.COLD, sea_km / total_km if sea_km else 0.0
