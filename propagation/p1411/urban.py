"""The site-specific urban model, 4.2.2.1: over rows of buildings, then down into the street."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from propagation import validity
from propagation.arrays import Floats, Values, on_both_branches
from propagation.formulas import lg, wavelength_m
from propagation.p1411.street import Street, checked
from propagation.validity import Flag, Loss, outside


class City(StrEnum):
    MEDIUM = "medium_city"  # and suburban centres
    METROPOLITAN = "metropolitan"


_FREQUENCY_SLOPE = {City.MEDIUM: 0.7, City.METROPOLITAN: 1.5}


def urban_loss(street: Street, city: City, *, built_up_m: Values, row_spacing_m: Values) -> Loss:
    """The median loss on urban paths over roofs.

    `built_up_m` is how much of the path has buildings (l); `row_spacing_m` is b.
    """
    street = checked(street)
    validity.require_finite({"built_up_m": built_up_m, "row_spacing_m": row_spacing_m})
    validity.require_not_negative(built_up_m=built_up_m)
    validity.require_positive(row_spacing_m=row_spacing_m)
    free_space_db = 32.4 + 20 * lg(street.distance_m * street.frequency_ghz)  # Lbf
    with on_both_branches():
        rows_db = _Rows(street, city, built_up_m, row_spacing_m).loss_db()
        diffraction_db = np.maximum(_roof_to_street_db(street) + rows_db, 0)
    is_canyon = (street.tx_over_roofs_m < 0) & (street.width_m < 10)
    return validity.flagged(
        free_space_db + np.where(built_up_m > 0, diffraction_db, 0),
        {
            Flag.FREQUENCY: outside(street.frequency_ghz, (0.8, 26))
            | (is_canyon & outside(street.frequency_ghz, (2, 16))),
            Flag.DISTANCE: outside(street.distance_m, (20, 5000)),
            Flag.TX_HEIGHT: outside(street.tx_height_m, (4, 55)),
            Flag.RX_HEIGHT: outside(street.rx_height_m, (1, 3)),
        },
    )


def _roof_to_street_db(street: Street) -> Floats:
    """The diffraction loss from the last roof down to the street, Lrts."""
    phi = street.angle_deg
    orientation_db = np.select(
        [np.less(phi, 35), np.less(phi, 55)],
        [-10 + 0.354 * phi, 2.5 + 0.075 * (phi - 35)],
        4.0 - 0.114 * (phi - 55),
    )  # Lori
    mhz = 1000 * street.frequency_ghz
    street_db = -8.2 + 10 * lg(mhz / street.width_m) + 20 * lg(street.rx_under_roofs_m)
    return np.asarray(street_db + orientation_db)


@dataclass(frozen=True)
class _Rows:
    """Diffraction past the rows of buildings: two formulas, joined at a breakpoint."""

    street: Street
    city: City
    built_up_m: Values
    spacing_m: Values

    def loss_db(self) -> Floats:
        """The diffraction loss past the rows of buildings, Lmsd."""
        d, over_m = self.street.distance_m, self.street.tx_over_roofs_m
        break_m = np.abs(over_m) * np.sqrt(self.built_up_m / self._wavelength_m)  # dbp
        settled, unsettled = self._settled_db(d), self._unsettled_db(d)
        upper, lower = self._settled_db(break_m), self._unsettled_db(break_m)
        step, middle, past = upper - lower, (upper + lower) / 2, lg(d / break_m)
        is_settled = d < break_m  # that is, l > ds
        own = np.where(is_settled, settled, unsettled)
        stepping_up = middle + np.tanh(np.abs(past) / 0.1) * (own - middle)
        shift = step / 2 * (1 + np.tanh(past / (0.0417 * step)))
        stepping_down = np.where(is_settled, settled - shift, unsettled + shift)
        # An antenna level with the roofs has no breakpoint; this is the limit from both sides.
        joined = [unsettled, stepping_up, stepping_down]
        return np.asarray(np.select([over_m == 0, step > 0, step < 0], joined, unsettled))

    @property
    def _wavelength_m(self) -> Values:
        return wavelength_m(self.street.frequency_ghz)

    def _settled_db(self, distance_m: Values) -> Floats:
        """The loss where the field has settled, L1msd. Its constants change at 2000 MHz."""
        over_m, mhz = self.street.tx_over_roofs_m, 1000 * self.street.frequency_ghz
        under_m = np.maximum(-over_m, 0)
        shadow_db = -18 * lg(1 + np.maximum(over_m, 0))  # Lbsh
        ka = np.where(mhz <= 2000, 54, np.where(over_m > 0, 71.4, 73))
        ka = ka + 1.6 * under_m * np.minimum(distance_m, 500) / 1000
        kd = 18 + 15 * under_m / self.street.roof_height_m
        kf = np.where(mhz <= 2000, -4 + _FREQUENCY_SLOPE[self.city] * (mhz / 925 - 1), -8)
        loss_db = shadow_db + ka + kd * lg(distance_m / 1000) + kf * lg(mhz)
        return np.asarray(loss_db - 9 * lg(self.spacing_m))

    def _unsettled_db(self, x: Values) -> Floats:
        """The loss where the field has not settled, L2msd."""
        over_m, b, wavelength = self.street.tx_over_roofs_m, self.spacing_m, self._wavelength_m
        high_m = (b / 2.35) ** (10 / 9) / (np.sqrt(b / wavelength) * x ** (1 / 9))  # δhu
        lg_mhz = lg(1000 * self.street.frequency_ghz)
        low_m = (0.00023 * b**2 - 0.1827 * b - 9.4978) / lg_mhz**2.938 + 0.000781 * b + 0.06923
        theta, rho = np.arctan(over_m / b), np.hypot(over_m, b)
        above = 2.35 * (over_m / x * np.sqrt(b / wavelength)) ** 0.9
        edge = 1 / theta - 1 / (2 * np.pi + theta)
        below = b / (2 * np.pi * x) * np.sqrt(wavelength / rho) * edge
        q = np.select([over_m > high_m, over_m < low_m], [above, below], b / x)
        return -20 * lg(np.abs(q))
