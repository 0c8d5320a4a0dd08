"""What the people around a desk do in the tests of silence and consent."""

import re
from functools import cache

from bot.letters.rendering.pdf import to_pdf
from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF
from tests.paths import MAIL

OPPOSITION = "Prezados,\n\nApresentamos oposição: o setor 1 interfere em nossa estação."
GROUP = "'Pampa Celular' via Coordinacion <coordinacion@ribera.example>"


@cache
def pdf_letter(text):
    return "oficio.pdf", to_pdf(f"<p>{text}</p>", ())


def reply(office, letter, text, sender=PAMPA, **options):
    subject = f"Re: {letter.message['Subject']}"
    return office.receive(sender, subject, text, answering=letter, **options)


def staff_reply(office, mail, text, **options):
    return reply(office, mail, f"{text}\n\n> {mail.text}", STAFF, **options)


def stored_mail(name, answering=None):
    """Load one of tests/data/mail, as a reply to this desk's own letter."""
    raw = (MAIL / f"{name}.eml").read_bytes()
    if not answering:
        return raw
    return re.sub(rb"<\w{32}@ribera.example>", answering.message["Message-ID"].encode(), raw)


def told_the_administration(office):
    return [mail.kind for mail in office.sent.to(ADMINISTRATION)]


def reminders_in(sent):
    """Pick the reminders about the first case, as against those of the list of held mail."""
    return [m for m in sent if m.kind == "staff-reminder" and CASE in m.message["Subject"]]


def state_of(office, ref):
    return next(case["state"] for case in office.json("cases") if case["ref"] == ref)
