"""Dates as mail programs and people write them."""

from datetime import date

import pytest

from bot.mail.dates import read_date


@pytest.mark.parametrize(
    "text",
    [
        "Enviado el: martes, 3 de febrero de 2026 10:00",
        "Enviada em: terça-feira, 3 de fevereiro de 2026 10:00",
        "Date: mar, 3 feb 2026 a las 10:00",
        "Date: ter., 3 de fev. de 2026 às 10:00",
        "Sent: Tuesday, February 3, 2026 10:00 AM",
        "Date: Tue, Feb 3, 2026 at 10:00 AM",
        "Tue, 03 Feb 2026 10:00:00 -0300",
        "Sent: 2/3/2026 10:00 AM",
        "Fecha: 03/02/2026 10:00 a. m.",
        "3-2-26",
        "hasta el 3 de febrero del 2026",
        "2026-02-03",
    ],
)
def test_a_date_is_read(text):
    assert read_date(text) == date(2026, 2, 3)


@pytest.mark.parametrize("text", ["ayer", "31/02/2026", "3 de febrero", "3/2/202", "canal 740/744"])
def test_less_than_a_whole_date_is_none(text):
    assert read_date(text) is None
