"""The straight line between two antennas, against which a profile is measured."""

import numpy as np

from propagation.arrays import Floats, Indices, Values


class Chord:
    """The straight line between the antennas of each path.

    It has a row for each path, and a column for each sample between its antennas. Measured from the
    chord, one array of heights gives the horizons, the obstruction and the Bullington edge, which
    the Recommendation defines separately.
    """

    def __init__(self, distance_km: Floats) -> None:
        self.length_km = distance_km[:, -1]
        self.from_tx_km = np.ascontiguousarray(distance_km[:, 1:-1])
        self.from_rx_km = _column(self.length_km) - self.from_tx_km
        self._product = self.from_tx_km * self.from_rx_km
        self._per_tx_km, self._per_rx_km = 1 / self.from_tx_km, 1 / self.from_rx_km
        self._per_fresnel = np.sqrt(self._per_tx_km * self._per_rx_km)

    def line_m(self, tx_m: Floats, rx_m: Floats) -> Floats:
        line_m = self.from_tx_km * _column((rx_m - tx_m) / self.length_km)
        line_m += _column(tx_m)
        return line_m

    def bulge_m(self, radius_km: Values) -> Floats:
        return self._product * _column(500 / radius_km)

    def rises(self, over_m: Floats) -> Floats:
        """The steepest rise above the chord from each end, in metres a kilometre: (14), (18)."""
        return np.stack(
            [_highest(over_m * per_km) for per_km in (self._per_tx_km, self._per_rx_km)]
        )

    def edge(self, over_m: Floats) -> Floats:
        """ν of the worst sample (16) or, when that obstructs, where the horizons cross (20)."""
        worst = _highest(over_m * self._per_fresnel)
        crossing = np.sqrt(self.rises(over_m).prod(axis=0))
        return np.asarray(np.where(worst < 0, worst, crossing) * np.sqrt(0.002 * self.length_km))

    def horizons(self, over_m: Floats) -> tuple[Indices, Floats]:
        """Each end's horizon sample and its rise. In line of sight both take the worst sample."""
        from_tx, from_rx = over_m * self._per_tx_km, over_m * self._per_rx_km
        samples = np.stack([from_tx.argmax(axis=1), _last_argmax(from_rx)])
        rises = np.stack([at(from_tx, samples[0]), at(from_rx, samples[1])])
        worst = _last_argmax(over_m * self._per_fresnel)
        return np.where(rises[0] > 0, samples, worst), rises  # (150)


def at(values: Floats, sample: Indices) -> Floats:
    return values[np.arange(len(values)), sample]


def _highest(values: Floats) -> Floats:
    # On rows this short, finding the place and reading it is faster than max.
    return at(values, values.argmax(axis=1))


def _column(values: Values) -> Floats:
    return np.reshape(values, (-1, 1))


def _last_argmax(values: Floats) -> Indices:
    return np.asarray(values.shape[1] - 1 - values[:, ::-1].argmax(axis=1))
