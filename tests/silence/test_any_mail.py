"""Three properties of a real desk, from .eml to letter, and faults that they must catch.

`SEEDS=500 pytest tests/silence/test_any_mail.py` searches further.
"""

import os
import random
import re
from contextlib import suppress

import pytest

from bot.procedure.case import Consultation
from bot.procedure.silence import guard, touching
from bot.worker.intake import clues, commands, received
from bot.worker.intake.staff_words import Words
from tests.desks import ADMINISTRATION, CASE, DESK, PAMPA, STAFF, Office, our_form, typed_into
from tests.silence.any_mail import any_harmless_mail, any_opposition, through_a_gateway
from tests.silence.people import reply, state_of
from tests.worker.test_intake import report

SEEDS = range(int(os.environ.get("SEEDS", "6")))
CHAT = ("Juan, no le digas a Pampa", "El lunes, Juan <j@ribera.example> dijo", "Juan Excluido")
CONDITION = "Con 4° de tilt como mínimo."
NEVER_MEANT = ("Juan", "ATENCIÓN", "CAUTION", "Escudo", "Gerencia de Espectro")


class Reviewed(Office):
    """A desk whose staff approve each letter on the day that it is written."""

    def run(self, **options):
        sent = super().run(**options)
        if "review = true" in self.settings.read_text() and self.json("outbox", "list"):
            self.do("outbox", "release", "--all")
            sent += super().run(**options)
        return sent


def no_timely_opposition_ends_unopposed(office, pick):
    if pick.random() < 0.2:
        office.configure("[policy]\nreview = true")
    request, other = office.our_request(), None
    if pick.random() < 0.3:
        form = our_form(LAT=-29.72, SIG="OTRA7")
        other = office.receive(STAFF, "Otra", files=[form]).the("request")
    if pick.random() < 0.2:
        office.drop(report(request)).run()
        office.do("case", "resend", CASE)
        request = office.run().the("request")
    is_acknowledged = pick.random() < 0.6
    if is_acknowledged:
        reply(office, request, "RECEBIDO")
    day = pick.choice([2, 10, 30] if is_acknowledged else [2, 10])
    revised_on = pick.choice([None, None, 1, day])
    if revised_on == 1:
        revise(office.on(1), pick)
    office.on(day, "23:00").drop(any_opposition(pick, request, other)).run()
    if revised_on == day:
        revise(office, pick)
    if pick.random() < 0.25:
        err_and_correct(office)
    for later in (1, 20):
        office.on(max(day, 11) + later).run()
    for later in (42, 50):  # an answer may let a reiteration leave, whose period must end too
        office.on(max(day, 11) + later).run()
        answer_truthfully(office)

    notices = [m.kind for m in office.sent.to(ADMINISTRATION) if m.header("Case") == CASE]
    assert not {"silence-notice", "result-notice"} & set(notices)
    assert state_of(office, CASE) in ("opposed", "mediation")


def revise(office, pick):
    sent = office.receive(STAFF, CASE, files=[our_form(POT=pick.choice([20, 40]))])
    if "request" in sent.kinds and pick.random() < 0.7:
        reply(office, sent.the("request"), "RECEBIDO")


def err_and_correct(office):
    """Record an answer that never came, and void it before anything leaves."""
    result = office.cli("case", "record", CASE, "agreement")
    if result.code == 0:
        office.do("case", "correct", CASE, re.search(r"#(\d+)", result.out)[1])


def answer_truthfully(office):
    """Answer each question that offers it with "opposition". One answer may raise another."""
    for mail in office.sent:
        with suppress(LookupError):
            mail.button(CASE, "word=opposition")
            if state_of(office, CASE) not in ("opposed", "mediation"):
                office.press(mail, CASE, "word=opposition")


def no_unmeant_words_leave(office, pick):
    decision = office.their_request().the("staff-decision")
    verb, keyword = pick.choice([("agree", "DE ACUERDO"), ("oppose", "Oposición")])
    meant, chat = pick.choice(["", CONDITION]), pick.choice(["", "", *CHAT])
    signature = pick.choice(["", "Saludos,\nAna\nGerencia de Espectro", "Enviado desde mi iPhone"])
    is_copy = pick.random() < 0.3
    headers = {"To": "jefa@ribera.example", "Cc": DESK} if is_copy else {}
    if pick.random() < 0.5:
        subject, body = decision.button(f"[{verb}")
        text = f"{chat}\n\n{typed_into(body, meant)}\n{signature}"
    else:
        subject, headers["answering"] = f"Re: {decision.message['Subject']}", decision
        text = f"{keyword}\n{meant}\n{chat}\n\n{signature}\n\n> {decision.text}"
    sent = office.drop(through_a_gateway(pick, STAFF, subject, text, **headers)).run()
    for draft in (mail for mail in sent if mail.kind == "staff-confirmation"):
        if any(words in draft.text for words in NEVER_MEANT):
            office.press(draft, "[discard-draft") if pick.random() < 0.5 else None
        else:
            office.press(draft, "[confirm")
    office.on(28).run()

    for letter in (*office.sent.to(PAMPA), *office.sent.to(ADMINISTRATION)):
        assert not [words for words in NEVER_MEANT if words in letter.text]
        if letter.kind == "agreement":
            assert (verb, is_copy, letter.header("Words") or "") == ("agree", False, meant)


def a_clean_mailbox_is_never_held(office, pick):
    request = office.our_request()
    due = {11: "reiteration", 19: "silence-notice"}
    if answer := pick.choice([None, "RECEBIDO", "Recebido, obrigado.", "Olá,\nRECEBIDO\n\nAtt."]):
        reply(office, request, answer)
        due = {31: "result-notice"}
    for day, kind in due.items():
        for _ in range(2):
            office.drop(any_harmless_mail(pick, request))
        assert kind not in office.on(day - 1).run().kinds
        assert kind in office.on(day).run().kinds


def holds(check, office, seed):
    check(Reviewed(office.folder / str(seed)), random.Random(seed))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "check",
    [no_timely_opposition_ends_unopposed, no_unmeant_words_leave, a_clean_mailbox_is_never_held],
)
def test_it_holds_for_any_mail(office, check, seed):
    holds(check, office, seed)


@pytest.mark.parametrize(
    ("check", "first_seed", "fault"),
    [
        (no_timely_opposition_ends_unopposed, 0, (touching.Subject, "touches", lambda *_: [])),
        (no_timely_opposition_ends_unopposed, 51, (guard, "_says_more_than", lambda *_: False)),
        (no_timely_opposition_ends_unopposed, 0, (Consultation, "opposition_stands", False)),
        (no_unmeant_words_leave, 8, (received.Received, "is_for_the_desk", True)),
        (no_unmeant_words_leave, 0, (commands, "words_of_button", lambda m, **_: Words(m.text))),
        (a_clean_mailbox_is_never_held, 2, (clues, "_is_automatic", lambda *_: False)),
    ],
)
def test_a_planted_fault_is_caught(office, monkeypatch, check, first_seed, fault):
    """The search starts at a seed that is known to catch it, to be quick."""
    monkeypatch.setattr(*fault)
    with pytest.raises(AssertionError):  # noqa: PT012 - any one seed may catch it
        for seed in range(first_seed, first_seed + 200):
            holds(check, office, seed)
