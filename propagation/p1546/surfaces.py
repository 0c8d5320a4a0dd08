"""Steps 2 to 11: the field that the curves give over land, over sea, and over both."""

import numpy as np

from propagation.arrays import Floats, Indices, Values
from propagation.formulas import between, knife_edge_db
from propagation.p1546.axes import DISTANCES_KM, FREQUENCIES_MHZ, HEIGHTS_M, TIMES_PCT, Position
from propagation.p1546.curves import Curves
from propagation.p1546.paths import (
    Paths,
    free_space_field,
    fresnel_distance_km,
    log_weight,
    maximum_field,
    sea_enhancement_db,
)

LOWEST_OVER_SEA_M = 3.0
_KNU_BY_FREQUENCY = np.array([1.35, 3.31, 6.00])  # (12b)


def curve_field(paths: Paths, curves: Curves, km: Floats, h1_m: Floats, ceiling: Floats) -> Values:
    def over_land() -> Values:
        return _Land(paths, curves.land, km, h1_m, ceiling).field()

    if not np.any(paths.sea_fraction):
        return over_land()
    if paths.water in curves.sea:
        sea_h1_m = np.maximum(h1_m, LOWEST_OVER_SEA_M)
        sea = _Sea(paths, curves.sea[paths.water], km, sea_h1_m, ceiling).field()
    else:
        sea = maximum_field(paths, km)
    land = over_land()
    share = 1 - (1 - paths.sea_fraction) ** (2 / 3)  # (25)
    return between(land, sea, share ** np.maximum(1, 1 + (sea - land) / 40))  # (17), (24), (26)


class _Land:
    """Reads one surface's curves. Because of the ceilings, the order of interpolation matters."""

    def __init__(
        self, paths: Paths, grid: Floats, km: Floats, h1_m: Floats, ceiling: Floats
    ) -> None:
        self.paths, self.km, self.h1_m, self.ceiling = paths, km, h1_m, ceiling
        self.grid = grid.reshape(-1)
        self.frequency = FREQUENCIES_MHZ.locate(paths.frequency_mhz)
        self.distance = DISTANCES_KM.locate(km)
        self.height = HEIGHTS_M.locate(h1_m)
        self.is_low = h1_m < HEIGHTS_M.nominal[0]

    def field(self) -> Values:
        return TIMES_PCT.locate(self.paths.time_pct).interpolate(self._at_time)  # (16)

    def _at_time(self, time: Indices) -> Values:
        field = self.frequency.interpolate(lambda index: self._in_family(index, time))  # (14)
        extrapolated = self.paths.frequency_mhz > FREQUENCIES_MHZ.nominal[-1]
        return np.where(extrapolated, np.minimum(field, self.ceiling), field)

    def _in_family(self, frequency: Indices, time: Indices) -> Values:
        family = frequency * len(TIMES_PCT) + time
        lower, upper = self._enclosing_curves(family, self.distance)
        field: Values = np.minimum(between(lower, upper, self.height.weight), self.ceiling)  # (8)
        if self.is_low.any():
            field = np.where(self.is_low, self._low(family, frequency, lower, upper), field)
        return field

    def _enclosing_curves(self, family: Indices, distance: Position) -> tuple[Values, Values]:
        """The fields at the nominal heights under and over h1 (13)."""
        row = len(HEIGHTS_M)
        cell = (family * len(DISTANCES_KM) + distance.lower) * row + self.height.lower
        lower, upper = (
            between(self.grid[up:].take(cell), self.grid[up + row :].take(cell), distance.weight)
            for up in (0, 1)
        )
        return lower, upper

    def _low(self, family: Indices, frequency: Indices, e10: Values, e20: Values) -> Values:
        """The field for h1 under 10 m (sections 4.2 and 4.3, case b)."""

        def shadow_db(h1_m: Values) -> Floats:
            angle_deg = np.degrees(np.arctan(-h1_m / 9000))  # (12d)
            return 6.03 - knife_edge_db(_KNU_BY_FREQUENCY.take(frequency) * angle_deg)  # (12)

        at_zero = e10 + 0.5 * (e10 - e20 + shadow_db(-10))  # (9a), (9b)
        above_zero = between(at_zero, e10, 0.1 * self.h1_m)  # (9)
        return np.where(self.h1_m < 0, at_zero + shadow_db(self.h1_m), above_zero)


class _Sea(_Land):
    def _low(self, family: Indices, frequency: Indices, e10: Values, e20: Values) -> Values:
        """The field for a low antenna over water.

        It is the maximum field while the antenna's Fresnel zone is clear.
        """
        nominal_mhz = FREQUENCIES_MHZ.nominal.take(frequency)
        clear_km = fresnel_distance_km(nominal_mhz, self.h1_m, 10)  # (10a)
        d20_km = fresnel_distance_km(nominal_mhz, 20, 10)  # (10b)
        at_clear = free_space_field(clear_km) + sea_enhancement_db(clear_km, self.paths.time_pct)
        curves_at_d20 = self._enclosing_curves(family, DISTANCES_KM.locate(d20_km))
        at_d20 = between(*curves_at_d20, self.height.weight)
        middle = between(at_clear, at_d20, log_weight(self.km, clear_km, d20_km))  # (11b)
        # The reference program divides by ln 2 here where lg 2 is meant, and so jumps at D20.
        extrapolated = between(e10, e20, self.height.weight)
        as_on_land = super()._low(family, frequency, e10, e20)
        far = between(extrapolated, as_on_land, 1 - d20_km / self.km)  # (11c)
        return np.select([self.km <= clear_km, self.km < d20_km], [self.ceiling, middle], far)
