"""Keep a desk of today's format, with a case in every state: python -m tests.store.make_desk

Run it once for each new format, before the release. A released one is never made again.
"""

import json
import re
import tempfile
from itertools import count
from pathlib import Path
from unittest import mock

from bot.store.schema import REVISIONS
from tests.desks import PAMPA, STAFF, Office, our_form, their_form, write_mail
from tests.forms.sheets import as_list, xlsx
from tests.paths import DATA, FORMS

DESKS = DATA / "desks"
LAST_DAY = 400
_sites = count(1)


def theirs(office, **changes):
    """Near Porto Alegre, where no map has to be stored."""
    form = their_form(**{"LAT": -30 - next(_sites) / 10, "LON": -52.5} | changes)
    office.receive(PAMPA, "Pedido", files=[form])
    return office.json("cases")[-1]["ref"]


def ours(office, **changes):
    form = our_form(**{"LAT": -29.70 + next(_sites) / 1000} | changes)
    office.receive(STAFF, "Solicitud", files=[form])
    return office.json("cases")[-1]["ref"]


def fill(office):
    def answered(verb, *then):
        ref = theirs(office)
        for order in (verb, *then):
            office.do("case", order, ref)
        office.run()
        return ref

    answered("agree", "ratified", "in-service")
    expiring = answered("agree")
    answered("oppose")
    office.do("case", "resolve", answered("oppose"), "rejected")
    office.receive(PAMPA, theirs(office), "Desistimos.")
    office.do("case", "classify", office.json("cases")[-1]["ref"], "withdrawal")
    theirs(office, A="SUP")
    theirs(office, POT=None)
    office.do("case", "dismiss", theirs(office, POT=None))
    theirs(office, SUB=(1910, 1920), PC="DECT")
    ours(office, LAT=-31.42, LON=-64.18)
    two_readings = xlsx(as_list({"ADM": "ARG", "LAT": 29.4245, "LON": 57.0516, "POT": 10}))
    office.receive(STAFF, "Solicitud", files=[("solicitud.xlsx", two_readings)])
    ours(office, LAT=-31.39195, LON=-58.01706)
    office.on(16).run()
    office.on(330).run()
    theirs(office)
    ours(office)
    office.on(341).run()
    office.on(375).run()
    office.do("case", "expire", expiring)
    answered("oppose")
    office.on(389)
    ours(office)
    office.on(LAST_DAY)
    answered("oppose")
    answered("agree")
    corrected = theirs(office)
    office.do(
        "case", "correct", corrected, re.search(r"#(\d+)", office.do("case", "agree", corrected))[1]
    )
    ours(office)
    office.receive(PAMPA, ours(office), "Vamos analisar.")
    settings = office.settings.read_text(encoding="utf-8")
    office.configure('[study]\nterrain = "/no-tiles"')
    ours(office)
    office.settings.write_text(settings, encoding="utf-8")
    office.drop(write_mail("ana@nova.example", "Pedido", files=[their_form(PS="Nova")])).run()
    office.do("directory", "add", "Chaco", "--country", "PRG", "--email", "a@chaco.example")
    office.do("stations", "import", FORMS / "register-es.xlsx")
    # Its letters and its study are left waiting.
    office.do("case", "open", FORMS / "request-pt.xlsx", "--operator", "Pampa")


def listings(office):
    commands = ("cases", "stations list", "stations list --foreign", "directory list", "mail list")
    return {command: office.json(*command.split()) for command in (*commands, "outbox list")}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        desk = Office(Path(folder))
        with mock.patch("getpass.getuser", return_value="espectro"):
            fill(desk)
        desk.do("backup", DESKS / f"{REVISIONS[-1]}.zip")
        text = json.dumps(listings(desk), ensure_ascii=False, separators=(",", ":"))
        (DESKS / f"{REVISIONS[-1]}.json").write_text(f"{text}\n", encoding="utf-8")
