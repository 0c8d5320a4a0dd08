"""Which case, operator and round a mail is about."""

import pytest

from bot.app.clock import SetClock
from bot.app.desk import open_desk
from bot.worker.steps import run_once
from tests.desks import CASE, PAMPA, STAFF, our_form, their_form, write_mail
from tests.paths import FORMS
from tests.samples import sector, workbook
from tests.worker.test_intake import PDF, report


def from_another_make_of_desk(office, case):
    headers = {"X_Coordination_Letter": "request", "X_Coordination_Case": case}
    return office.receive(PAMPA, "Pedido", files=[PDF, their_form()], **headers)


def test_another_band_at_another_site_in_an_old_thread_is_a_new_request(office):
    acknowledgement = office.their_request().the("acknowledgement")
    other = their_form(SUB=(1805, 1850), LAT=-29.768, SIG="UGA09")
    office.receive(PAMPA, "Novo pedido", files=[other], answering=acknowledgement)
    assert len(office.states()) == 2


@pytest.mark.parametrize("other", [{"ACU": 220}, {"PC": "UMTS", "PR": None, "BSIC": None}])
def test_one_more_sector_or_technology_on_the_same_mast_is_a_new_request(office, other):
    office.receive(PAMPA, "Pedido", files=[("a.xlsx", workbook([sector(), sector(ACU=100)]))])
    office.receive(PAMPA, "Setor adicional", files=[their_form(**other)])
    assert len(office.states()) == 2


def test_a_revision_is_promised_both_dates_and_staff_see_what_changed(office):
    office.receive(PAMPA, "Pedido", files=[("a.xlsx", workbook([sector(), sector(ACU=100)]))])
    sent = office.on(18).receive(PAMPA, CASE, files=[their_form(POT=31)])
    promised = sent.the("acknowledgement").pdf_text
    assert all(day in promised for day in ("1º de abril", "19 de abril"))
    assert "UGA01/340°: POT 28,5 dBW → 31 dBW" in sent.the("staff-decision").text
    assert "UGA01/100°: ya no figura" in sent.the("staff-decision").text


def test_a_pdf_under_a_new_subject_in_a_concluded_thread_may_be_a_request(office):
    office.their_request()
    office.do("case", "agree", CASE)
    agreement = office.run().the("agreement")
    assert (
        office.receive(PAMPA, f"Re: {CASE}", "Obrigado.", [PDF], answering=agreement).to(PAMPA)
        == []
    )
    assert office.receive(PAMPA, "Novo pedido", "", [PDF], answering=agreement).to(PAMPA).kinds == [
        "acknowledgement"
    ]


def test_their_reference_is_found_in_any_letter_case(any_office):
    from_another_make_of_desk(any_office, "PAM-2026-0007")
    any_office.receive(PAMPA, "sobre pam-2026-0007", "DESISTÊNCIA\n\nAtenciosamente,")
    assert any_office.states() == ["withdrawn"]


def test_a_short_reference_of_theirs_captures_nothing(office):
    from_another_make_of_desk(office, "2")
    office.receive(PAMPA, "Pedido 2", "DESISTÊNCIA")
    assert office.held() == ["unplaced"]


def test_the_button_of_round_1_does_not_agree_to_round_2(office):
    subject, _ = office.our_request().button(CASE)
    office.on(3).receive(STAFF, CASE, files=[our_form(POT=35)])
    assert office.receive(PAMPA, subject, "DE ACORDO").kinds == ["staff-decision"]
    assert office.states() == ["requested"]


def test_one_address_answers_for_two_operators_by_the_buttons_of_each_letter(office):
    office.do("directory", "add", "Pampa Fixa Ltda.", "--country", "B", "--email", PAMPA)
    first, second = office.receive(STAFF, "Nueva", files=[our_form()]).to(PAMPA)
    office.receive(PAMPA, CASE, "DE ACORDO")
    assert office.held() == ["unplaced"]
    office.receive(PAMPA, first.button(CASE)[0], "DE ACORDO")
    office.receive(PAMPA, second.button(CASE)[0], "OPOSIÇÃO")
    assert list(office.json("cases")[0]["parties"].values()) == ["agreed", "opposed"]


def test_their_stations_with_an_opposition_are_its_grounds(office):
    request = office.our_request()
    office.receive(PAMPA, "Re:", "OPOSIÇÃO\nSeguem as estações.", [their_form()], answering=request)
    assert office.states() == ["opposed"]


def test_a_keyword_in_an_automatic_reply_moves_no_clock(office):
    request = office.our_request()
    office.receive(PAMPA, "Re:", "RECEBIDO", answering=request, Auto_Submitted="auto-replied")
    assert (office.states(), office.held()) == (["requested"], ["automatic"])


def test_held_mail_from_an_operators_new_domain_holds_the_clock(office):
    office.drop(report(office.our_request())).run()
    office.settings.write_text(office.settings.read_text().replace(PAMPA, "coord@novo.example"))
    office.do("case", "resend", CASE)
    summary = office.receive("ana@novo.example", CASE, "OPOSIÇÃO").the("staff-decision")
    assert "OPOSIÇÃO" in summary.text
    assert "reiteration" in office.on(11).run().kinds
    assert "silence-notice" not in office.on(19).run().kinds


def test_a_colleagues_mail_with_a_key_cannot_become_part_of_the_case(office):
    subject, _ = office.their_request().the("staff-decision").button("[oppose")
    office.receive("jefatura@ribera.example", subject, "Interno: no ceder.")
    assert "colleague" in office.cli("mail", "assign", 2, CASE).err


def test_a_ticket_system_of_our_own_that_echoes_a_bad_form_starts_no_loop(office):
    bad = our_form(POT=None)
    answers = [len(office.receive(STAFF, f"Ticket {n}", files=[bad])) for n in range(6)]
    assert answers == [1, 1, 1, 1, 0, 0]


def test_a_restudy_that_is_ordered_during_a_study_is_not_lost(office):
    def meanwhile(job, *arguments):
        if not office.json("stations", "list"):
            office.do("stations", "import", FORMS / "register-es.xlsx")
            office.do("case", "restudy", CASE)
        return job(*arguments)

    office.drop(write_mail(PAMPA, "Pedido", files=[their_form()]))
    with open_desk(office.folder, SetClock(office.now), meanwhile) as desk:
        run_once(desk)
    assert office.json("cases")[0]["verdict"] == "conflict"
