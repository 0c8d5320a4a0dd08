from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propagation import PropagationError
from propagation.antenna import DefaultPattern, read_msi
from tests.paths import REFERENCE, needs_reference_data

# With 20 dBi and 62°, the vertical beamwidth is 31000 / 100 / 62 = 5°.
SECTOR = DefaultPattern(gain_dbi=20, beamwidth_deg=62)


@pytest.mark.parametrize(
    ("azimuth_deg", "below_deg", "gain_db"),
    [(0, 4, 0), (31, 4, -3), (329, 4, -3), (-391, 6.5, -6), (0, 60, -20), (180, 4, -25)],
)
def test_the_default_pattern_of_a_sector_tilted_four_degrees(azimuth_deg, below_deg, gain_db):
    assert SECTOR.relative_gain_db(azimuth_deg, below_deg, 4) == pytest.approx(gain_db)


def test_an_omnidirectional_antenna_is_alike_all_round():
    gain_db = DefaultPattern(gain_dbi=10).relative_gain_db(np.array([0, 90, 180]), 10.76 / 2)
    assert gain_db == pytest.approx([-3, -3, -3])


@pytest.mark.parametrize("beamwidth_deg", [0, 361, np.nan])
def test_an_impossible_beamwidth_is_refused(beamwidth_deg):
    with pytest.raises(PropagationError, match="beamwidth"):
        DefaultPattern(15, beamwidth_deg)


def cut(name, peak_deg, db_per_deg):
    off_deg = np.abs((np.arange(360) - peak_deg + 180) % 360 - 180)
    points = [f"{angle} {min(off * db_per_deg, 30):.2f}" for angle, off in enumerate(off_deg)]
    return "\n".join([f"{name} 360", *points, ""])


# It points 30° to the right and 4° down, and falls by 0.1 and 1 dB a degree.
HEADER = "NAME Painel São João\nFREQUENCY 1845\nGAIN 15.5 dBd\nTILT ELECTRICAL\n"
MSI = HEADER + cut("HORIZONTAL", 30, 0.1) + cut("VERTICAL", 4, 1)


@pytest.mark.parametrize(
    "content",
    [
        MSI.encode(),
        MSI.encode("utf-8-sig"),
        MSI.encode("utf-16"),
        MSI.replace("\n", "\r\n\r\n").encode("cp1252"),
        MSI.replace(".", ",").encode(),
        MSI.replace("VERTICAL ", "vertical\t").replace("1845", "1.845 GHz").encode(),
        MSI.replace("15.5 dBd", "17.65dBi").encode(),
        MSI.replace(" dBd", "").encode(),
    ],
    ids=["plain", "BOM", "UTF-16", "Windows", "commas", "tabs and GHz", "dBi", "no unit"],
)
def test_a_pattern_file_reads_the_same_however_it_was_saved(content):
    pattern = read_msi(content)
    assert pattern.name == "Painel São João"
    assert (pattern.frequency_mhz, pattern.gain_dbi) == pytest.approx((1845, 17.65))
    gain_db = pattern.relative_gain_db(np.array([30, 0, -0.5, 30]), np.array([4, 4, 4, -0.5]))
    assert gain_db == pytest.approx([0, -3, -3.05, -4.5])


def test_relative_gains_are_read_as_the_attenuations_that_they_mean():
    text = HEADER + cut("HORIZONTAL", 30, -0.1) + cut("VERTICAL", 4, -1)
    assert read_msi(text.encode()).relative_gain_db(0, 0) == pytest.approx(-7)


def test_mechanical_tilt_lowers_the_front_lifts_the_back_and_spares_the_sides():
    omni = read_msi((cut("HORIZONTAL", 0, 0) + cut("VERTICAL", 0, 1)).encode())
    gain_db = omni.relative_gain_db(np.array([0, 180, 90, 0]), np.array([6, -6, 0, 0]), 6)
    assert gain_db == pytest.approx([0, 0, 0, -6])


def test_a_main_lobe_behind_is_read_from_the_back_of_the_vertical_cut():
    pattern = read_msi((cut("HORIZONTAL", 180, 0.1) + cut("VERTICAL", 176, 1)).encode())
    assert pattern.relative_gain_db(180, 4) == pytest.approx(0)


def test_two_nulls_are_no_deeper_than_the_deepest_measured():
    assert read_msi(MSI.encode()).relative_gain_db(210, 60) == pytest.approx(-30)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%PDF-1.7\n1 0 obj", "not an MSI/Planet pattern"),
        (MSI.partition("VERTICAL")[0], "no VERTICAL cut"),
        (MSI.partition("\n100 30.00")[0], "has 100 of its 360 points"),
        (MSI.replace("\n7 2.30", "\n7 n/a"), "line 13 of the pattern, in its HORIZONTAL cut"),
        (MSI.replace("\n7 2.30", "\n7 -2.30"), "mixes positive and negative"),
        (MSI.replace("HORIZONTAL 360", "HORIZONTAL 359"), "a point more than it declares"),
        (MSI.replace("HORIZONTAL 360", "HORIZONTAL 90"), "does not go all round"),
        (MSI + MSI, "second HORIZONTAL cut"),
        (MSI * 200, "too large"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(PropagationError, match=cause):
        read_msi(text.encode())


@given(at=st.integers(0, len(MSI)), noise=st.binary(max_size=12))
def test_a_damaged_file_is_refused_or_gives_sane_gains(at, noise):
    content = MSI.encode()
    with suppress(PropagationError):
        pattern = read_msi(content[:at] + noise + content[at + len(noise) :])
        assert (pattern.relative_gain_db(np.arange(360.0), 2) <= 0).all()


@needs_reference_data
@pytest.mark.parametrize(
    ("name", "gain_dbi", "ahead_db"),
    [
        ("AMB4520R8v06_1845_P45_04T_y1.msi", 16.46 + 2.15, -7.45 - 3.24),
        ("B800A065-18-4E.pln", 13.6 + 2.15, -0.2 - 0.9),
        # Neither cut of this one passes through the peak.
        ("LTE-L_1960MHz_P1.txt", 3.43, -(2.968 - 1.558) - (2.968 - 2.05)),
    ],
)
def test_the_makers_own_files(name, gain_dbi, ahead_db):
    pattern = read_msi((REFERENCE / "antennas" / name).read_bytes())
    assert pattern.gain_dbi == pytest.approx(gain_dbi)
    assert pattern.relative_gain_db(0, 0) == pytest.approx(ahead_db)
