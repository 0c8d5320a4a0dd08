import subprocess
import sys

import numpy as np
import pytest
import shapely

from bot.app.views.studies import read_stations
from bot.cli.common import read_files
from bot.study import Ground, Study
from config.model import UserError
from propagation import borders
from tests.paths import FORMS
from tests.study.reference import level_dbm
from tests.study.sites import (
    LIBRES,
    RULES,
    URUGUAIANA,
    argentine,
    away,
    brazilian,
    codes,
    harm,
    studied,
)

INLAND_BRAZIL, INLAND_ARGENTINA = away(URUGUAIANA, 140, 9), away(LIBRES, 320, 5)


def test_the_sample_request_conflicts_with_the_sample_register_both_ways():
    request, register = (
        read_stations(read_files([FORMS / name]), RULES)
        for name in ("request-pt.xlsx", "register-es.xlsx")
    )
    result = studied(request, register, cures=True, draw=True)
    assert result.verdict == "conflict"
    assert (len(harm(result, "ours")), len(harm(result, "theirs"))) == (3, 3)
    assert {"flat", "no-channels", "default-pattern"} <= set(codes(result.assumptions))
    assert Study.model_validate_json(result.model_dump_json()) == result


def test_margins_and_areas_agree_with_a_path_by_path_calculation():
    request = [brazilian(INLAND_BRAZIL, ACU=azimuth) for azimuth in (300, 20)]
    register = [argentine(INLAND_ARGENTINA, ACU=azimuth, HA=30) for azimuth in (100, 220)]
    steps = np.arange(-150, 151) * 0.1
    lon, lat = np.meshgrid(
        INLAND_ARGENTINA[1] + steps / 96.76, INLAND_ARGENTINA[0] + steps / 110.85
    )
    at_home = shapely.contains_xy(borders.territory("ARG"), lon, lat)
    lat, lon = lat[at_home], lon[at_home] + 1e-6
    wanted = np.array([level_dbm(each, lat, lon, 50) for each in register])
    unwanted = 10 * np.log10(sum(10 ** (level_dbm(each, lat, lon, 10) / 10) for each in request))

    found = {conflict.station: conflict for conflict in harm(studied(request, register), "ours")}
    for rank, label in enumerate(("PDL01/100°", "PDL01/220°")):
        served = (wanted.argmax(axis=0) == rank) & (wanted[rank] >= -102)
        margin_db = (wanted[rank] - unwanted - 17)[served]
        assert found[label].margin_db == pytest.approx(margin_db.min(), abs=0.4)  # other cells
        assert found[label].served_km2 == pytest.approx(served.sum() / 100, rel=0.01)
        assert found[label].lost_km2 == pytest.approx((margin_db < 0).sum() / 100, rel=0.02)


def test_a_sector_is_spared_where_a_stronger_one_of_ours_has_its_channel():
    request, weak = [brazilian(CC=[740])], argentine(CC=[740], POT=10, SIG="WEAK")
    victims = [
        {c.station for c in harm(studied(request, [weak, argentine(CC=[channel])]), "ours")}
        for channel in (740, 750)
    ]
    assert victims == [{"PDL01/170°"}, {"WEAK/170°"}]


def test_two_foreign_operators_do_not_serve_for_each_other():
    known = [brazilian(POT=10, SIG="WEAK", PS="Outra"), brazilian()]
    result = studied([argentine()], known, request_is_ours=True)
    assert {c.station for c in harm(result, "theirs")} == {"WEAK/340°", "UGA01/340°"}


def test_a_desk_may_tolerate_a_share_of_the_area():
    pair = [brazilian(INLAND_BRAZIL, POT=15)], [argentine(INLAND_ARGENTINA)]
    (loss,) = harm(studied(*pair), "ours")
    lost_pct = 100 * loss.lost_km2 / loss.served_km2
    strict, lenient = (
        studied(*pair, Ground(tolerated_area_pct=lost_pct + step)) for step in (-0.1, 0.1)
    )
    assert (len(harm(strict, "ours")), len(harm(lenient, "ours"))) == (1, 0)
    assert "tolerated" in codes(lenient.warnings)


def test_an_empty_register_gives_no_verdict():
    assert studied([brazilian()], [], draw=True).verdict == "unknown"
    assert studied([brazilian()], [argentine(A="SUP")]).verdict == "unknown"


def test_a_suppression_harms_nobody():
    assert studied([brazilian(A="SUP")], [argentine()], draw=True).verdict == "clear"


def test_a_station_far_away_is_clear():
    assert studied([brazilian()], [argentine((-27.37, -55.90))]).verdict == "clear"


def test_a_sector_without_its_radio_data_is_refused_by_name():
    with pytest.raises(UserError, match="PDL01/170° cannot be studied without POT, HA"):
        studied([brazilian()], [argentine(POT=None, HA=None)])


def test_sectors_of_one_name_are_told_apart():
    result = studied([brazilian(), brazilian()], [argentine(SIG="UGA01", ACU=340)])
    labels = [station.label for station in result.stations]
    assert labels == ["UGA01/340°", "UGA01/340° (2)", "UGA01/340° (3)"]


def test_progress_only_advances():
    steps = []
    studied([brazilian()], [argentine()], cures=True, progress=lambda *step: steps.append(step))
    stages = ["conflicts", "cures", "map"]
    assert list(dict.fromkeys(stage for stage, _ in steps)) == stages
    assert steps == sorted(steps, key=lambda step: (stages.index(step[0]), step[1]))


def test_results_can_be_read_and_quoted_without_the_numerical_libraries():
    script = (
        "import sys, bot.study, bot.letters.annex;"
        "print({'numpy', 'shapely', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
