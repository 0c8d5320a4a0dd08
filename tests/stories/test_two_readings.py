"""Coordinates that may be degrees, minutes and seconds. Where that matters, staff decide."""

from tests.desks import CASE, PAMPA, STAFF, our_form
from tests.forms.sheets import as_list, xlsx

OURS = {"ADM": "ARG", "LOC": "Paso de los Libres", "SIG": "PDL01", "PS": "Ribera Móvil S.A."}
OURS |= {"EM": STAFF, "ACU": 340, "POT": 10}


def typed(**values):
    return [("form.xlsx", xlsx(as_list(values)))]


def test_our_station_is_not_found_to_need_no_coordination_by_one_reading(office):
    (question,) = office.receive(STAFF, "Nueva", files=typed(**OURS, LAT=29.4245, LON=57.0516))
    assert "29°25'28,2\" S" in question.text
    assert "29°42'45\" S, 57°05'16\" O" in question.text
    assert office.states() == ["position-in-doubt"]
    sent = office.on(1).receive(STAFF, "Re:", files=[our_form()], answering=question)
    assert (sent.to(PAMPA).kinds, office.states()) == (["request"], ["requested"])


def test_staff_may_say_that_it_is_decimal(office):
    (question,) = office.receive(STAFF, "Nueva", files=typed(**OURS, LAT=29.4245, LON=57.0516))
    assert office.press(question, "confirm-position").to(PAMPA) == []
    assert office.states() == ["not-needed"]
    assert office.cli("case", "confirm-position", CASE).code == 2


def test_where_both_readings_agree_there_is_only_a_warning(office):
    inland = OURS | {"LOC": "Córdoba", "LAT": 31.25, "LON": 64.11}
    (told,) = office.receive(STAFF, "Nueva", files=typed(**inland))
    assert (office.states(), "grados decimales" in told.text) == (["not-needed"], True)


def test_their_station_is_not_agreed_by_policy_or_by_silence_on_one_reading(office):
    in_rivera = OURS | {"ADM": "URG", "LOC": "Rivera", "LAT": "30°54'10\"", "LON": "55°33'05\""}
    office.configure('[policy]\non_clear = "agree"', country="URG")
    (office.folder / "ours.xlsx").write_bytes(typed(**in_rivera)[0][1])
    office.do("stations", "import", office.folder / "ours.xlsx")
    theirs = typed(LOC="Santana do Livramento", LAT=30.53, LON=55.32, POT=10, HA=15)
    sent = office.receive(PAMPA, "Pedido", files=theirs)
    assert sent.to(PAMPA).kinds == ["acknowledgement"]
    assert "30°53'00\" S" in sent.the("acknowledgement").text
    assert "con la otra el estudio da un resultado distinto" in sent.the("staff-decision").text
    assert office.json("cases")[0]["verdict"] == "clear"
    assert office.on(28).run().to(PAMPA).kinds == ["reservation"]
