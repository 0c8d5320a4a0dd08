"""Sectors for the study's tests, placed by bearing and distance from known spots."""

from datetime import date

from pyproj import Geod

from bot.study import Ground, Station, applied, screen, study
from config.rulebook import default_rulebook
from forms.sector import Sector

RULES = default_rulebook()
FLAT = Ground()
WGS84 = Geod(ellps="WGS84")

URUGUAIANA = (-29.75472, -57.08833)
LIBRES = (-29.7125, -57.08778)
ON_THE_LINE = (-29.74421, -57.09529)  # in the river between the two
COLONIA = (-34.4626, -57.8398)
OMNI = {"ACU": 360, "AH": 360, "G": 9}

_COMMON = {
    "A": "ADD",
    "SUB": (1975, 1990),
    "PC": "GSM",
    "POT": 28.5,
    "G": 15,
    "POL": "V",
    "TE": 2,
    "TM": 0,
    "AH": 65,
    "CT": 70,
    "HA": 40,
    "FE": date(2026, 3, 2),
    "NOM": "Espectro",
    "TEL": "+54 3772 55-0100",
    "EM": "espectro@operador.example",
}


def station(place, pattern=None, **fields) -> Station:
    sector = Sector.model_validate({**_COMMON, "LAT": place[0], "LON": place[1], **fields})
    return Station(sector=sector, pattern=pattern)


def brazilian(place=URUGUAIANA, **fields) -> Station:
    own = {"ADM": "B", "PS": "Pampa Celular Ltda.", "LOC": "Uruguaiana", "SIG": "UGA01", "ACU": 340}
    return station(place, **own | fields)


def argentine(place=LIBRES, **fields) -> Station:
    own = {"ADM": "ARG", "PS": "Ribera Móvil S.A.", "LOC": "Paso de los Libres", "SIG": "PDL01"}
    return station(place, **own | {"ACU": 170} | fields)


def away(place, bearing_deg, km):
    lon, lat, _ = WGS84.fwd(place[1], place[0], bearing_deg, km * 1000)
    return lat, lon


def studied(request, register, ground=FLAT, rules=RULES, **options):
    return study(request, register, rules, ground, **{"cures": False, "draw": False} | options)


def screened(station, ground=FLAT):
    """One sector's results, by neighbour."""
    sector = screen([station], RULES, ground, draw=False).sectors[0]
    return {neighbour.country: neighbour for neighbour in sector.neighbours}


def harm(result, victim):
    return [conflict for conflict in result.conflicts if conflict.victim == victim]


def codes(notes):
    return [note.code for note in notes]


def altered(station, change):
    return Station(sector=applied(change, station.sector), pattern=station.pattern)


def cured(request, changes):
    by_number = {change.number: change for change in changes}
    return [altered(s, by_number[n]) if n in by_number else s for n, s in enumerate(request, 1)]


def with_rules(**tables):
    """The default rules, with these values in these tables of `[study]`."""
    data = RULES.model_dump()
    for name, values in tables.items():
        data["study"][name] |= values
    return type(RULES).model_validate(data)
