"""Sectors and workbooks to order."""

from collections.abc import Sequence

import forms
from forms.sector import Sector

# The first sector of request-pt.xlsx: 29°45'17" S, 57°05'18" W.
_URUGUAIANA = Sector.model_validate(
    {
        "ADM": "B",
        "A": "ADD",
        "SUB": (1975, 1990),
        "PR": "4/12",
        "PC": "GSM",
        "BSIC": 21,
        "LOC": "Uruguaiana",
        "SIG": "UGA01",
        "LON": -57.088333333,
        "LAT": -29.754722222,
        "POT": 28.5,
        "G": 15,
        "POL": "V",
        "TE": 2,
        "TM": 0,
        "ACU": 340,
        "AH": 65,
        "CT": 70,
        "HA": 40,
        "FE": "2026-03-02",
        "PS": "Pampa Celular Ltda.",
        "NOM": "Gerência de Espectro",
        "TEL": "+55 55 5550-0100",
        "FAX": "+55 55 5550-0101",
        "EM": "coordenacao@pampa.example",
    }
)
_SYMBOLS = {name: field.alias for name, field in Sector.model_fields.items()}
_workbooks: dict[str, bytes] = {}


def sector(**changes) -> Sector:
    """Changes go by attribute or by symbol: `sector(erp_dbw=20)`, `sector(POT=20)`."""
    by_symbol = {_SYMBOLS.get(name, name): value for name, value in changes.items()}
    return Sector.model_validate(_URUGUAIANA.model_dump() | by_symbol)


def workbook(sectors: Sequence[Sector]) -> bytes:
    """Write the sectors as a form. The same sectors give the very same file."""
    key = repr(sectors)
    if key not in _workbooks:
        _workbooks[key] = forms.write_form(sectors, "es")
    return _workbooks[key]
