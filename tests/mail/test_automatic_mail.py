from dataclasses import astuple

import pytest

from bot.mail import MailKind, parse
from tests.mail.samples import (
    ANA,
    DESK,
    FORM,
    OUR_ID,
    OUR_REQUEST,
    carrying,
    forwarding,
    message,
    notice,
    with_head,
)


def test_a_bounce_names_our_letter_and_gives_up_no_form():
    mail = parse(notice((ANA, "failed"), ("bruno@pampa.example", "delayed")))
    assert mail.kind is MailKind.BOUNCE
    assert astuple(mail.report)[:3] == ((ANA,), "550 5.1.1 No such user", (OUR_ID,))
    assert (mail.attachments, mail.coordination) == ((), None)


@pytest.mark.parametrize(("action", "kind"), [("delayed", "delay"), ("relayed", "receipt")])
def test_a_delay_or_a_delivery_is_no_bounce(action, kind):
    assert parse(notice((ANA, action))).kind == kind


def test_a_bounce_in_prose_is_read_too():
    head = "From: postmaster@pampa.example\nSubject: Não é possível entregar: Pedido"
    prose = f"<{ANA}>:\nRemote host said: 552 Over quota\n\nReturn-Path: <{DESK}>\n"
    mail = parse(with_head(head, prose.encode() + OUR_REQUEST))
    assert astuple(mail.report)[:3] == ((ANA,), "Remote host said: 552 Over quota", (OUR_ID,))
    assert mail.attachments == ()


def test_a_bounce_that_a_person_forwards_gives_up_no_form_either():
    mail = parse(bytes(carrying(notice((ANA, "failed")), "aviso.eml")))
    assert (mail.kind, mail.attachments) == (MailKind.PERSON, ())


@pytest.mark.parametrize(
    ("head", "kind"),
    [
        ("Auto-Submitted: no", MailKind.PERSON),
        ("From: postmaster@pampa.example\nSubject: Consulta", MailKind.PERSON),
        ("Subject: RE: Respuesta automática: Pedido", MailKind.PERSON),
        ("Subject: Undeliverable: what does this mean?", MailKind.PERSON),
        ("Auto-Submitted: auto-generated", MailKind.GENERATED),
        ("From: Sistema <no-reply@pampa.example>", MailKind.GENERATED),
        ("Auto-Submitted: auto-replied\nX-Coordination-Letter: return", MailKind.GENERATED),
        ("Auto-Submitted: auto-replied (vacation)", MailKind.AUTO_REPLY),
        ("Auto-Submitted: auto-generated\nSubject: Respuesta automática: x", MailKind.AUTO_REPLY),
        ("Subject: Fora do escritório", MailKind.AUTO_REPLY),
        ("X-Autoreply: yes", MailKind.AUTO_REPLY),
        ("Return-Path: <>", MailKind.AUTO_REPLY),
        ("Precedence: bulk\nSubject: [#4711] Chamado aberto", MailKind.BULK),
        ("List-Id: <novedades.pampa.example>", MailKind.BULK),
        ("Subject: Leído: Pedido", MailKind.RECEIPT),
        ("Content-Type: multipart/report; report-type=disposition-notification", MailKind.RECEIPT),
        ("From: mailer-daemon@ribera.example\nSubject: Entrega retrasada: x", MailKind.DELAY),
    ],
)
def test_who_wrote_it(head, kind):
    assert parse(with_head(head)).kind is kind


@pytest.mark.parametrize(
    ("headers", "kind"),
    [
        ({"Auto_Submitted": "auto-generated"}, MailKind.GENERATED),
        ({"Precedence": "bulk"}, MailKind.GENERATED),
        ({"Auto_Submitted": "auto-replied"}, MailKind.AUTO_REPLY),
    ],
)
def test_an_operators_system_may_send_a_real_form(headers, kind):
    assert parse(bytes(carrying(FORM, "form.xlsx", mail=message(**headers)))).kind is kind


def test_a_keyword_counts_when_it_comes_through_a_list():
    assert parse(bytes(message("OPOSIÇÃO", Precedence="list"))).kind is MailKind.PERSON


def test_an_enclosed_mail_does_not_change_who_wrote_the_outer_one():
    assert parse(bytes(forwarding(message(Auto_Submitted="auto-replied")))).kind is MailKind.PERSON
