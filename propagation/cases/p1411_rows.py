"""The columns of a P.1411 case."""

from propagation import p1411
from propagation.arrays import Values
from propagation.cases.table import Case, Row
from propagation.p1411 import City, Setting, Street
from propagation.validity import Loss

_PATH = {"f_ghz": "frequency_ghz", "d_m": "distance_m"}
_STREET = _PATH | {
    "h1_m": "tx_height_m",
    "h2_m": "rx_height_m",
    "hr_m": "roof_height_m",
    "w_m": "width_m",
    "phi_deg": "angle_deg",
}
_ROWS_OF_BUILDINGS = {"l_m": "built_up_m", "b_m": "row_spacing_m"}
_BELOW_ROOFS = {
    "los": Setting.BELOW_IN_SIGHT,
    "nlos_urban_highrise": Setting.BELOW_HIGH_RISE,
    "nlos_urban_lowrise": Setting.BELOW_LOW_RISE,
    "nlos_residential": Setting.BELOW_RESIDENTIAL,
}
_OVER_ROOFS = {"los": Setting.OVER_IN_SIGHT, "nlos_urban_highrise": Setting.OVER_HIGH_RISE}


def _urban(city: City, *, built_up_m: Values, row_spacing_m: Values, **street: Values) -> Loss:
    return p1411.urban_loss(
        Street(**street), city, built_up_m=built_up_m, row_spacing_m=row_spacing_m
    )


def _suburban(**street: Values) -> Loss:
    return p1411.suburban_loss(Street(**street))


def p1411_case(row: Row) -> Case:
    match row.choice("model", {name: name for name in ("4.1.1", "4.2.1", "4.2.2.1", "4.2.2.2")}):
        case "4.2.2.2":
            return Case(_suburban, (), row.numbers(_STREET))
        case "4.2.2.1":
            city = row.choice("env", {city.value: city for city in City})
            return Case(_urban, (city,), row.numbers(_STREET | _ROWS_OF_BUILDINGS))
        case general:
            setting = row.choice("env", _BELOW_ROOFS if general == "4.1.1" else _OVER_ROOFS)
            return Case(p1411.site_general_loss, (setting,), row.numbers(_PATH))
