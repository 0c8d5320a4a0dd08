"""Invented exports in Anatel's columns."""

import csv
import io
import random

import shapely

from propagation import borders

ROW = {
    "Status.state": "LIC-LIC-01",
    "NomeEntidade": "PAMPA CELULAR LTDA",
    "NumEstacao": "1001",
    "EnderecoEstacao": "Avenida São João, 100",
    "SiglaUf": "RS",
    "DesignacaoEmissao": "20M0G7W",
    "Tecnologia": "LTE",
    "FreqTxMHz": "1815",
    "FreqRxMHz": "1720",
    "Azimute": "340",
    "GanhoAntena": "17.15",
    "AnguloMeiaPotenciaAntena": "65",
    "AnguloElevacao": "-4",
    "Polarizacao": "X",
    "AlturaAntena": "40.5",
    "PotenciaTransmissorWatts": "40.000",
    "Latitude": "-29.755",
    "Longitude": "-57.0875",
}
# The real export has 40 columns, of some 280 bytes in all.
_OTHERS = {f"Outra{number}": "0123456" for number in range(22)}
_CARRIERS = (
    {},
    {
        "FreqTxMHz": "2130",
        "FreqRxMHz": "1940",
        "Tecnologia": "WCDMA",
        "DesignacaoEmissao": "5M00G7W",
    },
    {"FreqTxMHz": "1875", "FreqRxMHz": "1780", "Tecnologia": "GSM", "DesignacaoEmissao": "200KG7W"},
    {"PotenciaTransmissorWatts": "20"},
)


def export(*changes, **options) -> bytes:
    stream = io.BytesIO()
    write_export(stream, (ROW | each for each in changes or [{}]), **options)
    return stream.getvalue()


def write_export(stream, rows, encoding="utf-8", **dialect):
    text, writer = io.TextIOWrapper(stream, encoding, newline=""), None
    for row in rows:
        if not writer:
            writer = csv.DictWriter(text, list(row), **dialect)
            writer.writeheader()
        writer.writerow(row)
    text.detach()


def many_rows(count):
    """Yield twelve rows for each site, within some 60 km of the border with Argentina."""
    dice, line = random.Random(1), borders.border(frozenset(("ARG", "BRA"))).simplify(0.02)
    for site in range(count // 12):
        while True:
            point = shapely.line_interpolate_point(line, dice.random(), normalized=True)
            lon, lat = point.x + dice.gauss(0, 0.25), point.y + dice.gauss(0, 0.25)
            if shapely.contains_xy(borders.territory("BRA"), lon, lat):
                break
        place = {"NumEstacao": site, "Latitude": f"{lat:.5f}", "Longitude": f"{lon:.5f}"}
        place["AlturaAntena"] = dice.randrange(20, 70)
        for azimuth in range(dice.randrange(120), 360, 120):
            yield from (ROW | _OTHERS | place | {"Azimute": azimuth} | each for each in _CARRIERS)
