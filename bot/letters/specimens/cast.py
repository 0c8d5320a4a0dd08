"""The invented operators, forms and study of the specimens: two towns that face across a river."""

from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

import forms
from bot import study
from bot.letters.contents import Office
from bot.procedure.submission import StoredFile, Submission
from config.countries import Country
from config.operators import Operator
from config.rulebook import default_rulebook
from config.settings import Settings
from forms.form import Form, Problem
from forms.sector import Sector

START = date(2026, 3, 2)
# What a specimen's history has in place of each file's SHA-256.
STUDY, SCREENING, WORKBOOK = "study", "screening", "workbook"

_WEST = {
    "ADM": "ARG",
    "LOC": "Paso de los Libres",
    "SIG": "PDL01",
    "LAT": -29.7125,
    "LON": -57.0875,
    "PS": "Ribera Móvil S.A.",
    "NOM": "Gerencia de Espectro",
    "TEL": "+54 376 555-0100",
    "EM": "coordinacion@ribera.example",
    "FAX": "+54 376 555-0101",
    "ACU": 160,
    "BSIC": 12,
}
_EAST = {
    "ADM": "B",
    "LOC": "Uruguaiana",
    "SIG": "UGA01",
    "LAT": -29.755,
    "LON": -57.0875,
    "PS": "Pampa Celular Ltda.",
    "NOM": "Gerência de Espectro",
    "TEL": "+55 55 5550-0100",
    "EM": "coordenacao@pampa.example",
    "FAX": "+55 55 5550-0101",
    "ACU": 340,
    "BSIC": 21,
}
_RADIO = {
    "A": "ADD",
    "SUB": (1975, 1990),
    "PC": "GSM",
    "PR": "4/12",
    "CC": (740,),
    "CV": (744, 748),
    "POT": 28.5,
    "G": 15,
    "POL": "V",
    "TE": 2,
    "TM": 0,
    "AH": 65,
    "CT": 70,
    "HA": 40,
    "FE": START,
}
_SECTORS = "ABC"
_CHANNELS_APART = 12


def specimen_office(language: str = "es") -> Office:
    """A desk to write from when there is none."""
    side = _EAST if language == "pt" else _WEST
    desk = {"operator": side["PS"], "country": side["ADM"], "address": side["EM"]}
    settings = {
        "desk": desk | {"prefix": str(side["PS"])[:3].upper(), "staff": "espectro@staff.example"},
        "administration": {"email": "frontera@administracion.example"},
        "letters": {"city": side["LOC"]},
    }
    # No logo or templates are to be found in this folder.
    return Office(Settings.model_validate(settings), Path(__file__).parent)


@dataclass(frozen=True)
class Cast:
    """Who plays each part, for a desk on one bank or the other."""

    is_brazilian: bool

    @classmethod
    def of(cls, office: Office) -> "Cast":
        return cls(office.settings.desk.country is Country.BRAZIL)

    @property
    def them(self) -> Operator:
        side = self._side(is_ours=False)
        return Operator.model_validate(
            {"name": side["PS"], "country": side["ADM"], "email": side["EM"]}
        )

    def sectors(self, *, is_ours: bool, **changes: object) -> tuple[Sector, ...]:
        """One station of three sectors. Changes go by the form's symbols."""
        first = Sector.model_validate(_RADIO | self._side(is_ours))
        return tuple(
            Sector.model_validate(first.model_dump() | _nth_sector(first, index) | changes)
            for index in range(len(_SECTORS))
        )

    def form(self, *, is_ours: bool, **changes: object) -> Submission:
        sectors = self.sectors(is_ours=is_ours, **changes)
        rows = tuple(sector.model_dump(mode="json") for sector in sectors)
        warning = Problem(code="pattern-missing", severity="warning", field="G")
        form = Form(status="complete", sectors=sectors, rows=rows, problems=(warning,))
        return Submission(form=form)

    def incomplete(self) -> Submission:
        files = (StoredFile(name="formulario.xlsx", sha256=WORKBOOK),)
        return Submission(form=_read(self), files=files)

    def load(self, name: str) -> bytes:
        return _stored(self, name)

    def _side(self, is_ours: bool) -> dict[str, object]:
        return _EAST if is_ours == self.is_brazilian else _WEST


def _nth_sector(first: Sector, index: int) -> dict[str, object]:
    shift = index * _CHANNELS_APART
    return {
        "SIG": f"{first.name}-{_SECTORS[index]}",
        "ACU": ((first.azimuth_deg or 0) + index * 360 / len(_SECTORS)) % 360,
        "CC": [channel + shift for channel in first.control_channels],
        "CV": [channel + shift for channel in first.voice_channels],
    }


@cache
def _read(cast: Cast) -> Form:
    return forms.read_form([("formulario.xlsx", cast.load(WORKBOOK))], default_rulebook())


@cache
def _stored(cast: Cast, name: str) -> bytes:
    """Make the stored file of this name: a workbook, a screening or a study.

    It is made only when a letter asks for it, since a real study takes seconds.
    """
    if name == WORKBOOK:
        first, second, third = cast.sectors(is_ours=False)
        faulty = (
            second.model_copy(update={"erp_dbw": None}),
            third.model_copy(update={"bsic": 77}),
        )
        return forms.write_form((first, *faulty), cast.them.country.language)
    ours, theirs = (
        [study.Station(sector=sector) for sector in cast.sectors(is_ours=is_ours)]
        for is_ours in (True, False)
    )
    rules, ground = default_rulebook(), study.Ground()
    if name == SCREENING:
        return study.screen(ours, rules, ground).model_dump_json().encode()
    return study.study(theirs, ours[:1], rules, ground).model_dump_json().encode()
