import io
import json
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from pypdf import PdfReader
from shapely.geometry import shape

import templates
from bot.letters import annex
from bot.letters.annex.maps import map_png
from bot.letters.annex.wording import numbered
from bot.letters.rendering.pdf import to_pdf
from bot.study import Change, Note, Study, Suggestion, screen
from propagation import borders
from tests.study.reference import level_dbm
from tests.study.sites import (
    FLAT,
    LIBRES,
    OMNI,
    RULES,
    WGS84,
    argentine,
    away,
    brazilian,
    harm,
    studied,
)

MARKUP = "<b>$\\x$ {{ 7*7 }} & ]]>"
DISH = {"PC": "P2P", "SUB": (2170, 2180), "RX": 1980, "BW": 3.5, "G": 28, "AH": 6, "SIG": "LINK"}
both_languages = pytest.mark.parametrize("language", ["es", "pt"])


@pytest.fixture(scope="module")
def study():
    """Every kind of conflict, and a station of ours that shares a code but is not in conflict."""
    request = [
        brazilian(SIG=MARKUP, BSIC=7),
        brazilian(PC="UMTS", SUB=(2120, 2135), ACU=320),
        brazilian(PC="DECT", SUB=(1910, 1920), **OMNI),
    ]
    register = [
        argentine(),
        argentine(SUB=(1930, 1945), ACU=180),
        argentine(PC="PHS", SUB=(1910, 1920), ACU=190),
        argentine(**DISH),
        argentine(away(LIBRES, 320, 28), SIG="SECRET", LOC="Oculta", BSIC=7, POT=-30, ACU=320),
    ]
    stored = studied(request, register, cures=True, draw=True).model_dump_json()
    return Study.model_validate_json(stored)


def text_of(html):
    pages = PdfReader(io.BytesIO(to_pdf(html, []))).pages
    assert pages[0].images
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def keys(catalogue, prefix=""):
    for key, entry in catalogue.items():
        yield from keys(entry, f"{prefix}{key}.") if isinstance(entry, dict) else [prefix + key]


def test_the_catalogues_have_the_same_phrases():
    spanish, portuguese, english = (
        set(keys(templates.phrases(language, "annex"))) for language in ("es", "pt", "en")
    )
    assert spanish == portuguese >= english
    assert all(key in english for key in spanish if key.startswith(("note.", "change.")))


@pytest.mark.parametrize("language", ["es", "pt", "en"])
def test_every_note_and_conflict_has_its_sentence(study, language):
    values = dict.fromkeys(("station", "what", "tiles", "other"), "X")
    values |= dict.fromkeys(("pct", "count", "stated_m", "mapped_m", "m", "km2"), 2)
    for code in templates.phrases(language, "annex")["note"]:
        assert annex.describe_note(Note(code=code, values=values), study, language).endswith(".")
    assert len({conflict.kind for conflict in study.conflicts}) == 6
    for conflict in study.conflicts:
        sentence = annex.describe_conflict(conflict, language)
        assert conflict.station in sentence
        assert conflict.clause in sentence


@pytest.mark.parametrize(
    ("language", "phrases"),
    [
        ("es", ["Estudio de interferencia", "Cambios sugeridos", "se supone plano"]),
        ("pt", ["Estudo de interferência", "Alterações sugeridas", "considerado plano"]),
    ],
)
def test_the_annex_gives_the_figures_the_inputs_and_the_method(study, language, phrases):
    text = text_of(annex.annex_html(study, language))
    margins = [f"{conflict.margin_db:.1f}".replace(".", ",") for conflict in study.conflicts]
    for expected in (*phrases, *margins, "28,5", "P.1546-6", "P.452-18", "P.1411", MARKUP):
        assert expected in text


@both_languages
def test_a_station_that_is_not_in_conflict_is_known_only_to_staff(study, language):
    documents = [render(study, language) for render in (annex.annex_html, annex.geojson, annex.kml)]
    for document in documents:
        assert "PDL01" in document
        assert "SECRET" not in document
        assert "Oculta" not in document
    (warning,) = (note for note in study.warnings if note.code == "same-code")
    assert "SECRET" in annex.describe_note(warning, study, language, for_staff=True)


@both_languages
def test_a_clear_study_names_no_station_of_the_register(language):
    register = [brazilian(PC="UMTS", SUB=(2120, 2135), SIG="SECRET")]
    short_db = studied([argentine(SUB=(1930, 1945))], register).conflicts[0].margin_db
    result = studied([argentine(SUB=(1930, 1945), POT=28.5 + short_db - 3)], register)
    assert (result.verdict, len(result.passes)) == ("clear", 1)
    assert "SECRET" not in annex.annex_html(result, language) + annex.geojson(result)


@pytest.mark.parametrize(
    ("language", "whole", "partial"),
    [
        (
            "es",
            "con 4° más de inclinación en A y B; con 2,5 dB menos de potencia en C",
            "solo 1 de los 3",
        ),
        (
            "pt",
            "com 4° a mais de inclinação em A e B; com 2,5 dB a menos de potência em C",
            "apenas 1 dos 3",
        ),
    ],
)
def test_a_suggestion_reads_as_a_condition_and_owns_up_to_what_it_leaves(language, whole, partial):
    changes = [Change(station=label, number=1, more_tilt_deg=4) for label in "AB"]
    changes.append(Change(station="C", number=3, less_power_db=2.5))
    full, part = (Suggestion(changes=changes, clears=[0], remaining=n) for n in (0, 2))
    assert annex.describe_suggestion(full, language) == whole
    assert partial in annex.describe_suggestion(part, language)


def test_conflicts_are_cited_by_their_numbers_in_the_table():
    assert numbered([0, 1, 3, 4, 5, 6, 9], "es") == "1, 2, 4–7 y 10"


@both_languages
def test_a_screening_has_its_own_annex(language):
    sectors = [brazilian(ACU=100), brazilian(A="SUP"), brazilian((-27.5, -54.0), ACU=100)]
    result = screen(sectors, RULES, FLAT, [argentine(**DISH)])
    html = annex.screening_html(result, language)
    assert html.count("data:image/png") == 2
    for expected in ("1,31", "LINK/170°", annex.describe_screening(result, language)):
        assert expected in html
    assert annex.describe_advice(result, language)[0] in html


def test_a_long_study_is_cut_to_its_worst_conflicts_and_says_so(study):
    long = study.model_copy(update={"conflicts": study.conflicts[:1] * 100, "drawings": ()})
    assert "los 20 peores de los 100 conflictos" in annex.annex_html(long, "es")


def test_the_map_puts_each_sides_colour_on_its_own_side_of_the_river():
    result = studied([brazilian(ACU=140)], [argentine(ACU=320)], draw=True)
    pixels = imread(io.BytesIO(map_png(result, result.drawings[0], "es")))
    warmth = (pixels[..., 0] - pixels[..., 2])[: -len(pixels) // 6]  # without the legend
    blue, orange = (np.argwhere(tinted).mean(axis=0) for tinted in (warmth < -0.1, warmth > 0.25))
    assert (blue < orange).all()  # above, and to the left


def test_the_exported_shapes_are_what_the_table_measures(study):
    collection = json.loads(annex.geojson(study))
    shapes = {f["properties"]["layer"]: shape(f["geometry"]) for f in collection["features"]}
    lost_km2 = WGS84.geometry_area_perimeter(shapes["lost-register"])[0] / 1e6
    assert lost_km2 == pytest.approx(sum(c.lost_km2 or 0 for c in harm(study, "ours")), rel=0.01)
    assert (shapes["lost-register"] - borders.territory("ARG").buffer(0.001)).is_empty
    assert shapes["zone"].contains(shapely.Point(LIBRES[::-1]))
    assert "OpenStreetMap" in collection["attribution"]


def test_the_contour_runs_where_the_level_is_the_reference():
    sector = brazilian()
    contour = shapely.from_wkt(studied([sector], [], draw=True).drawings[0].contour)
    lon, lat = shapely.get_coordinates(contour.exterior).T
    assert level_dbm(sector, lat, lon, 10) == pytest.approx(np.full(len(lat), -102), abs=0.3)


def test_the_kml_holds_the_same_features_and_names_stay_text(study):
    space = {"": "http://www.opengis.net/kml/2.2"}
    placemarks = ElementTree.fromstring(annex.kml(study, "pt")).findall(".//Placemark", space)
    features = json.loads(annex.geojson(study, "pt"))["features"]
    names = [placemark.findtext("name", namespaces=space) for placemark in placemarks]
    assert names == [feature["properties"]["name"] for feature in features]
    assert f"{MARKUP}/340°" in names
    assert all(placemark.find(".//coordinates", space).text for placemark in placemarks)
