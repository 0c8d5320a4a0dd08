"""Keep a desk in which release 945181c misfiled mail: python -m tests.store.make_misfiled_desk

It was run once, in a checkout of that release. Today's code would file the mail rightly.
"""

import tempfile
from pathlib import Path

from tests.desks import PAMPA, STAFF, Office, our_form, their_form
from tests.paths import DATA

BACKUP = DATA / "desks" / "0001-misfiled.zip"
OLD_BUTTONS = DATA / "desks" / "0001-decision.eml"
STORED_ON = 50


def opposed_in_vain(office, **changes):
    request = office.receive(STAFF, "Solicitud", files=[our_form(**changes)]).the("request")
    office.receive(PAMPA, "Re:", "RECEBIDO", answering=request)
    office.receive(PAMPA, "Re:", "Somos contra.", answering=request, Return_Path="<>")


def fill(office):
    """Case 1 has lapsed, 2 would on day 70, and 3, which nobody opposed, on 71. 4 is theirs."""
    opposed_in_vain(office, LAT=-29.70, SIG="UNO01")
    office.on(31).run()
    office.on(39)
    opposed_in_vain(office, LAT=-29.71, SIG="DOS01")
    office.on(40)
    request = office.receive(STAFF, "Solicitud", files=[our_form(LAT=-29.72)]).the("request")
    office.receive(PAMPA, "Re:", "RECEBIDO", answering=request)
    office.on(STORED_ON)
    sent = office.receive(PAMPA, "Pedido", files=[their_form(LAT=-30, LON=-52.5)])
    OLD_BUTTONS.write_bytes(sent.the("staff-decision").raw)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        desk = Office(Path(folder))
        fill(desk)
        desk.do("backup", BACKUP)
