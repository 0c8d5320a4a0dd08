"""The site-specific suburban model, 4.2.2.2: the direct ray, reflected rays, then diffraction."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import between, lg, wavelength_m
from propagation.p1411.street import Street, checked
from propagation.validity import Flag, Loss, flagged, outside, require, require_positive

_KEPT_BY_REFLECTION = 0.4
_MOST_REFLECTIONS = 4  # diffraction takes over sooner at every frequency in the model's range


class _Node(NamedTuple):
    """Where the ray with so many reflections arrives, and its loss."""

    distance_m: Floats
    loss_db: Floats


def suburban_loss(street: Street) -> Loss:
    street = checked(street)
    require_positive(angle_deg=street.angle_deg)
    require(street.tx_over_roofs_m > 0, "the transmitter must be above the roofs")
    require(
        street.distance_m >= street.tx_height_m - street.rx_height_m,
        "the direct distance cannot be less than the difference in height",
    )
    return flagged(
        _loss_db(street),
        {
            Flag.FREQUENCY: outside(street.frequency_ghz, (0.8, 38)),
            Flag.DISTANCE: outside(street.distance_m, (10, 5000)),
            Flag.TX_HEIGHT: outside(street.tx_over_roofs_m, (1, 100)),
            Flag.RX_HEIGHT: outside(street.rx_under_roofs_m, (4, 10)),
            Flag.STREET_WIDTH: outside(street.width_m, (10, 25)),
        },
    )


def _loss_db(street: Street) -> Floats:
    nodes = [_node(street, reflections) for reflections in range(_MOST_REFLECTIONS + 1)]
    d0, d1, d2, d3, d4 = (node.distance_m for node in nodes)
    per_decade_m = 0.25 * d3 + 0.25 * d4 - 0.16 * d1 - 0.35 * d2
    at_1_ghz_m = 0.25 * d1 + 0.56 * d2 + 0.10 * d3 + 0.10 * d4
    diffraction_m = per_decade_m * lg(street.frequency_ghz) + at_1_ghz_m  # dRD
    reflected_m = np.minimum(street.distance_m, diffraction_m)
    indirect_db = _along(nodes, reflected_m) + 32.1 * lg(street.distance_m / reflected_m)
    direct_db = _free_space_db(street, street.distance_m)
    return np.where(street.distance_m < d0, direct_db, indirect_db)  # (48)


def _node(street: Street, reflections: int) -> _Node:
    drop_m = street.tx_height_m - street.rx_height_m
    unfolded_m = street.width_m * drop_m * (reflections + 0.5) / street.rx_under_roofs_m  # A_k
    across_m = unfolded_m - reflections * street.width_m  # B_k
    along_m = across_m / np.tan(np.radians(street.angle_deg))
    ray_m = np.sqrt(unfolded_m**2 + along_m**2 + drop_m**2)
    return _Node(
        distance_m=np.sqrt(across_m**2 + along_m**2 + drop_m**2),
        loss_db=_free_space_db(street, ray_m / _KEPT_BY_REFLECTION**reflections),
    )


def _along(nodes: list[_Node], distance_m: Floats) -> Values:
    """The broken line through the nodes, which is straight in distance (49)."""
    loss_db: Values = nodes[0].loss_db
    for start, end in pairwise(nodes):
        weight = (distance_m - start.distance_m) / (end.distance_m - start.distance_m)
        loss_db = np.where(weight > 0, between(start.loss_db, end.loss_db, weight), loss_db)
    return loss_db


def _free_space_db(street: Street, distance_m: Values) -> Floats:
    return 20 * lg(4 * np.pi * distance_m / wavelength_m(street.frequency_ghz))
