import numpy as np
import pytest
from pyproj import Geod

from propagation import borders
from propagation.geodesy import Chart

WGS84 = Geod(ellps="WGS84")


@pytest.mark.parametrize("km", [0.05, 5, 200])
def test_a_chart_agrees_with_the_geodesic_to_a_metre(km):
    bearing_deg = np.arange(0, 360, 15.0)
    lon, lat, _ = WGS84.fwd([-57.0] * 24, [-30.0] * 24, bearing_deg, [km * 1000] * 24)
    chart = Chart(-30, -57)
    expected_km = km * np.sin(np.radians(bearing_deg)), km * np.cos(np.radians(bearing_deg))
    assert np.array(chart.to_km(lat, lon)) == pytest.approx(np.array(expected_km), abs=0.001)
    assert np.array(chart.along(bearing_deg, km)) == pytest.approx(np.array([lat, lon]), abs=1e-5)


@pytest.mark.parametrize(
    ("iso", "place"),
    [
        ("BRA", (-29.7547, -57.0883)),  # Uruguaiana
        ("PRY", (-27.33176, -55.86662)),  # Encarnación
        ("URY", (-34.55, -58.3)),  # the Plata, on Argentina's side of the line
    ],
)
def test_a_place_in_a_country_or_on_the_water_is_not_outside(iso, place):
    assert borders.outside_km(iso, *place) == 0


def test_a_town_across_the_river_is_outside_by_its_distance_to_the_line():
    # Paso de los Libres is 2.03 km from the line of Argentina's IGN.
    assert borders.outside_km("BRA", -29.71251, -57.08771) == pytest.approx(2.03, abs=0.2)


@pytest.mark.parametrize("place", [(-57.09, -29.75), (0, 0), (29.75, 122.9), (-90, -180)])
def test_a_place_anywhere_on_earth_has_a_distance(place):
    assert 1000 < borders.outside_km("URY", *place) < 20_020


def test_paraguay_and_uruguay_share_no_border():
    assert borders.border(frozenset(("PRY", "URY"))).is_empty
