"""Another operator asks us."""

import pytest

from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, sample, their_form
from tests.paths import FORMS


@pytest.fixture
def in_conflict(any_office):
    any_office.do("stations", "import", FORMS / "register-es.xlsx")
    any_office.receive(PAMPA, "Pedido", files=[sample("request-pt.xlsx")])
    return any_office


def test_a_request_is_acknowledged_studied_and_opposed_from_the_mail_client(in_conflict):
    office = in_conflict
    acknowledgement = office.sent.the("acknowledgement")
    assert [mail.kind for mail in office.sent] == [
        "acknowledgement",
        "start-notice",
        "staff-decision",
    ]
    assert (acknowledgement.to, acknowledgement.message["Content-Language"]) == (PAMPA, "pt-BR")
    assert [acknowledgement.header(name) for name in ("Case", "Round", "Acknowledged")] == [
        CASE,
        "1",
        "2026-03-02",
    ]
    assert "1º de abril de 2026" in acknowledgement.pdf_text
    assert office.sent.the("start-notice").to == ADMINISTRATION
    assert office.json("cases")[0]["verdict"] == "conflict"

    sent = office.on(3).press(office.sent.the("staff-decision"), "[oppose", words="Vejam o anexo.")
    assert sent.kinds == ["dispute-notice", "opposition", "staff-alert"]
    assert "Vejam o anexo." in sent.the("opposition").pdf_text
    assert "5.6.3.1" in sent.the("opposition").pdf_text
    assert (office.states(), office.due()) == (["opposed"], 18)
    numbers = [mail.header("Number") for mail in office.sent if mail.header("Number")]
    assert sorted(numbers) == [f"RIB/2026/0000{n}" for n in (1, 2, 3, 4)]


def test_nobody_reads_the_mail_and_the_right_is_still_kept(in_conflict):
    assert in_conflict.on(27, "23:59").run().kinds == ["staff-reminder"]
    assert "opposition" in in_conflict.on(28, "00:01").run().kinds


def test_an_incomplete_form_is_returned_with_its_cells_and_sent_again(any_office):
    sent = any_office.receive(PAMPA, "Pedido", files=[sample("incomplete-pt.xlsx")])
    assert sent.kinds == ["acknowledgement", "return", "start-notice"]
    assert all(cell in sent.the("return").pdf_text for cell in ("D22", "E17", "F24"))
    assert any(name.endswith(".xlsx") for name in sent.the("return").files)
    assert any_office.due() is None

    again = any_office.on(5).receive(PAMPA, "Corrigido", files=[sample("request-pt.xlsx")])
    assert again.kinds == ["acknowledgement", "staff-decision"]
    assert again.the("acknowledgement").header("Round") == "2"
    assert (any_office.states(), any_office.due()) == (["awaiting-decision"], 35)


def test_days_are_counted_in_the_desks_time_zone(office):
    office.on(0, "23:30").their_request()  # already 3 March in UTC
    assert office.due() == 30
    office.on(30, "23:59").run()
    assert office.states() == ["awaiting-decision"]
    office.on(31, "00:00").run()
    assert office.states() == ["tacit"]


def test_a_study_that_fails_is_reported_at_once_and_our_rights_are_reserved(office):
    office.configure('[study]\nterrain = "no-such-folder"')
    (alert,) = office.their_request().to(STAFF)
    assert "no-such-folder" in alert.text
    assert office.on(28).run().to(PAMPA).kinds == ["reservation"]


def test_a_reiterated_form_opens_no_second_case(office):
    office.their_request()
    sent = office.on(11).receive(PAMPA, "Reiteramos", files=[their_form(FE="2026-03-13")])
    assert sent.the("acknowledgement").header("Acknowledged") == "2026-03-02"
    assert (office.states(), office.due()) == (["awaiting-decision"], 30)


@pytest.mark.parametrize(("power", "due"), [(31, 36), (25, 30)])
def test_a_revision_restarts_the_period_only_when_the_level_rises(office, power, due):
    office.their_request()
    office.on(4).receive(PAMPA, "Menos potência", files=[their_form(POT=20)])
    assert office.due() == 30
    office.on(6).receive(PAMPA, "Mais potência", files=[their_form(POT=power)])
    assert (len(office.states()), office.due()) == (1, due)


def test_a_change_to_an_agreed_form_opens_a_case_that_names_the_old_one(office):
    office.their_request()
    office.do("case", "agree", CASE, "--conditions", "Até 28,5 dBW.")
    assert "Até 28,5 dBW." in office.run().the("agreement").pdf_text
    sent = office.on(9).receive(PAMPA, f"Re: {CASE}", files=[their_form(POT=31)])
    assert office.states() == ["agreed", "awaiting-decision"]
    assert CASE in sent.the("acknowledgement").pdf_text


def test_the_register_learns_of_their_stations_and_gives_the_15_days(office):
    office.their_request()
    office.do("case", "agree", CASE)
    office.do("case", "in-service", CASE)
    (held,) = office.json("stations", "list", "--foreign")
    assert (held["status"], held["in_service"], held["case"]) == ("agreed", True, CASE)
    office.on(10).receive(PAMPA, "Modificação", files=[their_form(A="MOD", POT=31)])
    office.on(26).run()
    assert office.states() == ["in-service", "tacit"]
    office.receive(PAMPA, "Supressão", files=[their_form(A="SUP")])
    assert office.json("stations", "list", "--foreign") == []


def test_a_form_that_staff_forward_opens_an_incoming_case(office):
    sent = office.receive(STAFF, "Fwd: Pedido", files=[their_form()])
    assert sent.the("acknowledgement").to == PAMPA
    assert office.json("cases")[0]["direction"] == "incoming"


def test_a_form_on_paper_keeps_its_real_date(office, tmp_path):
    office.on(4).do(
        "case", "open", FORMS / "request-pt.xlsx", "--operator", "pampa", "--on", "2026-03-02"
    )
    assert "2 de março de 2026" in office.run().the("acknowledgement").pdf_text
    office.do("case", "record", CASE, "acknowledgement", "--on", "2026-03-02")
    assert office.due() == 30


def test_an_open_case_keeps_the_rules_that_it_began_with(office):
    office.their_request()
    (office.folder / "rulebook.toml").write_text("[periods.oppose]\ndays = 20\n")
    office.receive(PAMPA, "Outro", files=[their_form(LAT=-29.8)])
    assert [case["due"] for case in office.json("cases")] == ["2026-04-01", "2026-03-22"]


def test_a_form_that_claims_another_country_is_returned(office):
    claimed = their_form(ADM="ARG", LAT=-29.7125)
    assert "ADM" in office.receive(PAMPA, "Pedido", files=[claimed]).the("return").pdf_text
