import threading

import pytest

from bot.worker import delivery
from bot.worker.steps import Steps
from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, our_form, write_mail
from tests.faults.live import until
from tests.paths import FORMS

FULL = (
    "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException."
    "MapiExceptionShutoffQuotaExceeded; Failed to process message due to a permanent exception"
)
SEND_AS = "554 5.2.252 SendAsDenied; a@ribera.example not allowed to send as b@ribera.example"


def facing_a_conflict(office):
    office.do("stations", "import", FORMS / "register-es.xlsx")
    office.their_request()


@pytest.mark.parametrize(
    ("stage", "answer"),
    [
        ("DATA", FULL),
        ("DATA", SEND_AS),
        ("DATA", "550 5.7.60 SMTP; Client does not have permissions to send as this sender"),
        ("MAIL", "550 5.1.8 Access denied, bad outbound sender"),
        (PAMPA, "553 5.7.1 <coordinacion@ribera.example>: Sender address rejected: not logged in"),
        (PAMPA, f"554 5.7.1 <{PAMPA}>: Relay access denied"),
    ],
)
def test_a_fault_of_our_account_on_day_28_loses_no_letter(office, stage, answer):
    facing_a_conflict(office)
    office.smtp.refusals[stage] = answer
    meanwhile = office.on(28).run()
    assert office.faults
    assert not office.is_well()
    assert answer in office.do("outbox", "list")
    assert answer in office.cli("doctor").out
    office.smtp.refusals.clear()
    later = office.on(29).run()
    assert later.to(PAMPA).kinds == ["opposition"]
    assert sum("nuestra propia cuenta" in mail.text for mail in meanwhile + later) == 1
    assert (office.states(), office.is_well()) == (["opposed"], True)
    assert "bounce" not in office.do("case", "show", CASE)


def test_a_full_mailbox_of_theirs_is_no_fault_of_ours(office):
    office.smtp.refusals[PAMPA] = "552 5.2.2 Mailbox full"
    told = office.receive(STAFF, "Nueva", files=[our_form()]).to(STAFF)
    assert any("Mailbox full" in mail.text for mail in told)
    assert (office.faults, office.json("outbox", "list")) == ([], [])


@pytest.mark.parametrize("stage", [PAMPA, "DATA"])
def test_a_refused_letter_is_tried_again_until_its_last_day(office, stage):
    facing_a_conflict(office)
    office.smtp.refusals[stage] = "554 5.7.1 Message rejected as spam"
    for day in (28, 29):
        assert office.on(day).run().to(PAMPA) == []
        assert not office.is_well()
    office.smtp.refusals.clear()
    sent = office.on(30).run()
    assert sent.to(PAMPA).kinds == ["opposition"]
    assert any("Ya no hace falta reenviarla" in mail.text for mail in sent.to(STAFF))
    assert office.is_well()
    assert office.due() == 45  # 15 days to settle, from the day that it left (4.4.8)


def test_after_its_last_day_a_refused_letter_waits_for_staff(office):
    office.smtp.refusals[PAMPA] = "550 5.1.1 No such user"
    told = office.their_request().to(STAFF)
    assert sum("No such user" in mail.text for mail in told + office.on(10).run()) == 1
    office.smtp.refusals.clear()
    assert office.on(11).run().to(PAMPA) == []
    assert office.json("outbox", "list") == []


@pytest.mark.parametrize(("order", "letter"), [("resend", "opposition"), ("agree", "agreement")])
def test_a_refused_letter_that_staff_have_overtaken_is_not_tried_again(office, order, letter):
    facing_a_conflict(office)
    office.smtp.refusals[PAMPA] = "550 5.7.1 Blocked"
    office.on(28).run()
    office.smtp.refusals.clear()
    office.do("case", order, CASE)
    assert [kind for kind in office.run().to(PAMPA).kinds if kind != "closing"] == [letter]


def test_the_answer_to_data_may_take_longer_than_any_other(office):
    office.settings.write_text(
        office.settings.read_text().replace("\ntimeout_seconds = 60.0", "\ntimeout_seconds = 1.0")
    )
    office.smtp.dwells_on = b"X-Coordination-Letter: request"
    office.drop(write_mail(STAFF, "Nueva", files=[our_form()]))

    def answer_late():
        until(lambda: office.smtp.received)
        threading.Timer(1.5, office.smtp.released.set).start()

    threading.Thread(target=answer_late, daemon=True).start()
    sent = office.run() + office.on(1).run()
    assert [mail.kind for mail in sent if PAMPA in mail.to] == ["request"]
    assert office.due() == 10


def test_a_letter_that_never_gets_its_answer_holds_up_no_other(office):
    office.configure(data_timeout_seconds=0.5)
    office.smtp.dwells_on = b"X-Coordination-Letter: request"
    sent = office.receive(STAFF, "Nueva", files=[our_form()])
    assert sent.to(ADMINISTRATION).kinds == ["start-notice"]
    assert [letter["kind"] for letter in office.json("outbox", "list")] == ["request"]


def test_in_the_service_other_letters_overtake_one_that_the_server_dwells_on(office, monkeypatch):
    monkeypatch.setattr(delivery, "STALLED_SECONDS", 0)
    office.smtp.refusals["MAIL"] = "421 4.3.2 Not now"
    office.receive(STAFF, "Nueva", files=[our_form()])
    office.smtp.refusals.clear()
    office.smtp.dwells_on = b"X-Coordination-Letter: request"
    with office.open() as desk:
        steps = Steps(desk)
        assert not steps.overtake()
        stalled = threading.Thread(target=steps.delivery.send_next)
        stalled.start()
        until(lambda: office.smtp.received)
        while steps.overtake():
            pass
        assert {"request", "start-notice", "staff-alert"} <= set(office.collect().kinds)
        office.smtp.released.set()
        stalled.join()
        steps.close()
    assert office.run() == []
    assert (office.sent.to(PAMPA).kinds, office.due()) == (["request"], 10)


def test_doctor_finds_that_we_may_not_write_outside_and_sends_nothing(office):
    office.smtp.refusals[PAMPA] = "554 5.7.1 Relay access denied"
    code, out, _ = office.cli("doctor")
    assert (code, "Relay access denied" in out, office.collect()) == (1, True, [])
