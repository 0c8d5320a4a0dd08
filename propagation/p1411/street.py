"""The geometry that both site-specific models share."""

from dataclasses import dataclass

from propagation.arrays import Values
from propagation.validity import as_finite_arrays, require, require_positive


@dataclass(frozen=True, kw_only=True)
class Street:
    """Paths over roofs to a receiver in a street. The numbers broadcast together."""

    frequency_ghz: Values
    distance_m: Values  # d
    tx_height_m: Values  # h1
    rx_height_m: Values  # h2
    roof_height_m: Values  # hr
    width_m: Values  # w
    angle_deg: Values = 90.0  # φ, between the street and the path

    @property
    def tx_over_roofs_m(self) -> Values:
        return self.tx_height_m - self.roof_height_m

    @property
    def rx_under_roofs_m(self) -> Values:
        return self.roof_height_m - self.rx_height_m


def checked(street: Street) -> Street:
    street = as_finite_arrays(street)
    require_positive(
        frequency_ghz=street.frequency_ghz,
        distance_m=street.distance_m,
        tx_height_m=street.tx_height_m,
        rx_height_m=street.rx_height_m,
        width_m=street.width_m,
    )
    require((street.angle_deg >= 0) & (street.angle_deg <= 90), "angle_deg must be from 0 to 90")
    require(street.rx_under_roofs_m > 0, "the receiver must be below the roofs")
    return street
