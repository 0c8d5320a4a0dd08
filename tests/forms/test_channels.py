from types import SimpleNamespace

import pytest

from config.bands import Band
from config.rulebook import default_rulebook
from forms import Technology, carriers, channels_in, count_stations, receive_bands, same_site
from tests.samples import sector

DCS, PCS, HIGH = (1805, 1880), (1930, 1990), (2110, 2200)


@pytest.mark.parametrize(
    ("changes", "centre", "width", "mobile"),
    [
        ({"PC": "GSM", "SUB": DCS, "CC": [600]}, 1822.8, 0.2, 1727.8),
        ({"PC": "GSM", "SUB": PCS, "CV": [600]}, 1947.8, 0.2, 1867.8),
        ({"PC": "TDMA", "SUB": PCS, "CC": [600]}, 1948.02, 0.03, 1867.98),
        ({"PC": "CDMA", "SUB": PCS, "NCP": [600], "CP": 600, "SR": 1}, 1960, 1.25, 1880),
        ({"PC": "CDMA", "SUB": PCS, "NCP": [600], "SR": 3}, 1960, 3.75, 1880),
        ({"PC": "UMTS", "SUB": HIGH, "CC": [10700]}, 2140, 5, 1950),
        ({"PC": "UMTS", "SUB": PCS, "CC": [9800]}, 1960, 5, 1880),
        ({"PC": "UMTS", "SUB": DCS, "CC": [1200]}, 1815, 5, 1720),
        ({"PC": "UMTS", "SUB": HIGH, "CC": [1600]}, 2125, 5, 1725),
        ({"PC": "UMTS", "SUB": PCS, "CC": [412]}, 1932.5, 5, 1852.5),
        ({"PC": "UMTS", "SUB": HIGH, "CC": [2087]}, 2152.5, 5, 1752.5),
        ({"PC": "NR", "SUB": DCS, "CC": [368500], "BW": 20}, 1842.5, 20, 1747.5),
        ({"PC": "NR", "SUB": HIGH, "CC": [428000], "BW": 10}, 2140, 10, None),
        ({"PC": "LTE", "SUB": HIGH, "CC": [300], "BW": 10}, 2140, 10, 1950),
        ({"PC": "LTE", "SUB": PCS, "CC": [900], "BW": 10}, 1960, 10, 1880),
        ({"PC": "LTE", "SUB": DCS, "CC": [1275]}, 1812.5, 15, 1717.5),
        ({"PC": "LTE", "SUB": HIGH, "CC": [2175]}, 2132.5, 20, 1732.5),
        ({"PC": "LTE", "SUB": HIGH, "CC": [66936], "BW": 5}, 2160, 5, 1760),
        ({"PC": "LTE", "SUB": HIGH, "FREQ": [2140], "BW": 5}, 2140, 5, None),
        ({"PC": "NR", "SUB": (2110, 2150), "SUB_RX": (1755, 1795), "FREQ": [2140]}, 2140, 20, 1785),
        ({"PC": "DECT", "SUB": (1910, 1930), "FREQ": [1912.896]}, 1912.896, 1.728, 1912.896),
        ({"PC": "P2P", "SUB": DCS, "FREQ": [1840], "BW": 7, "RX": 1721}, 1840, 7, 1721),
    ],
)
def test_a_channel_is_resolved_by_technology_and_band(changes, centre, width, mobile):
    [carrier] = carriers(sector(**changes))
    assert (carrier.centre_mhz, carrier.width_mhz, carrier.mobile_mhz) == (centre, width, mobile)


def test_no_channels_give_no_carriers():
    assert carriers(sector()) == ()


def test_the_channels_of_a_band_fit_in_it_whole():
    numbers = [carrier.number for carrier in channels_in(Technology.GSM, Band(1975, 1990))]
    assert numbers == list(range(737, 811))  # 1975.2 to 1989.8 MHz
    assert [c.number for c in channels_in(Technology.LTE, Band(1805, 1815), 10)] == [1250]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [(1895, 1910)]),
        ({"PC": "UMTS", "SUB": (2110, 2150)}, [(1920, 1960)]),
        ({"ADM": "ARG", "PC": "LTE", "SUB": (2110, 2150)}, [(1710, 1750)]),
        ({"ADM": "ARG", "PC": "NR", "SUB": (2110, 2150), "CC": [424000]}, [(1710, 1750)]),
        ({"ADM": "URG", "PC": "LTE", "SUB": (2130, 2150)}, [(1730, 1750), (1940, 1960)]),
        ({"PC": "LTE", "SUB": (1860, 1880)}, [(1765, 1785)]),
        ({"ADM": "ARG", "PC": "LTE", "SUB": (2110, 2150), "CC": [2175]}, [(1710, 1750)]),
        ({"PC": "LTE", "SUB": (2110, 2150), "SUB_RX": (1710, 1750)}, [(1710, 1750)]),
        ({"ADM": "ARG", "SUB": (1805, 1850)}, [(1710, 1755)]),
        ({"PC": "DECT", "SUB": (1910, 1920)}, [(1910, 1920)]),
        ({"PC": "P2P", "SUB": DCS, "RX": 1721, "BW": 7}, [(1717.5, 1724.5)]),
    ],
)
def test_where_a_base_receives(changes, expected):
    assert list(receive_bands(sector(**changes), default_rulebook())) == expected


def test_sectors_within_fifty_metres_are_one_station():
    # At 60° south a degree is 111.2 km to the north and 55.6 km to the east.
    def at(north_m, east_m):
        return SimpleNamespace(lat_deg=-60 + north_m / 111_200, lon_deg=-57 + east_m / 55_600)

    assert same_site(at(0, 0), at(30, 39), 50)
    assert not same_site(at(0, 0), at(30, 41), 50)
    assert count_stations([at(0, 0), at(0, 500), at(49, 0), at(10, 510), at(900, 0)], 50) == 3
