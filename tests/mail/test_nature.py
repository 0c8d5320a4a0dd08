import pytest

from bot.mail import Nature, Report, parse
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
    assert mail.nature is Nature.BOUNCE
    assert mail.report == Report((ANA,), "550 5.1.1 No such user", (OUR_ID,))
    assert (mail.attachments, mail.coordination) == ((), None)


@pytest.mark.parametrize(("action", "nature"), [("delayed", "delay"), ("relayed", "receipt")])
def test_a_delay_or_a_delivery_is_no_bounce(action, nature):
    assert parse(notice((ANA, action))).nature == nature


def test_a_bounce_in_prose_is_read_too():
    head = "From: postmaster@pampa.example\nSubject: Não é possível entregar: Pedido"
    prose = f"<{ANA}>:\nRemote host said: 552 Over quota\n\nReturn-Path: <{DESK}>\n"
    mail = parse(with_head(head, prose.encode() + OUR_REQUEST))
    assert mail.report == Report((ANA,), "Remote host said: 552 Over quota", (OUR_ID,))
    assert mail.attachments == ()


def test_a_bounce_that_a_person_forwards_gives_up_no_form_either():
    mail = parse(bytes(carrying(notice((ANA, "failed")), "aviso.eml")))
    assert (mail.nature, mail.attachments) == (Nature.PERSON, ())


@pytest.mark.parametrize(
    ("head", "nature"),
    [
        ("Auto-Submitted: no", Nature.PERSON),
        ("From: postmaster@pampa.example\nSubject: Consulta", Nature.PERSON),
        ("Subject: RE: Respuesta automática: Pedido", Nature.PERSON),
        ("Subject: Undeliverable: what does this mean?", Nature.PERSON),
        ("Auto-Submitted: auto-generated", Nature.GENERATED),
        ("From: Sistema <no-reply@pampa.example>", Nature.GENERATED),
        ("Auto-Submitted: auto-replied\nX-Coordination-Letter: return", Nature.GENERATED),
        ("Auto-Submitted: auto-replied (vacation)", Nature.AUTO_REPLY),
        ("Auto-Submitted: auto-generated\nSubject: Respuesta automática: x", Nature.AUTO_REPLY),
        ("Subject: Fora do escritório", Nature.AUTO_REPLY),
        ("X-Autoreply: yes", Nature.AUTO_REPLY),
        ("Return-Path: <>", Nature.AUTO_REPLY),
        ("Precedence: bulk\nSubject: [#4711] Chamado aberto", Nature.BULK),
        ("List-Id: <novedades.pampa.example>", Nature.BULK),
        ("Subject: Leído: Pedido", Nature.RECEIPT),
        ("Content-Type: multipart/report; report-type=disposition-notification", Nature.RECEIPT),
        ("From: mailer-daemon@ribera.example\nSubject: Entrega retrasada: x", Nature.DELAY),
    ],
)
def test_who_wrote_it(head, nature):
    assert parse(with_head(head)).nature is nature


@pytest.mark.parametrize(
    ("headers", "nature"),
    [
        ({"Auto_Submitted": "auto-generated"}, Nature.GENERATED),
        ({"Precedence": "bulk"}, Nature.GENERATED),
        ({"Auto_Submitted": "auto-replied"}, Nature.AUTO_REPLY),
    ],
)
def test_an_operators_system_may_send_a_real_form(headers, nature):
    assert parse(bytes(carrying(FORM, "form.xlsx", mail=message(**headers)))).nature is nature


def test_a_keyword_counts_when_it_comes_through_a_list():
    assert parse(bytes(message("OPOSIÇÃO", Precedence="list"))).nature is Nature.PERSON


def test_an_enclosed_mail_does_not_change_who_wrote_the_outer_one():
    assert parse(bytes(forwarding(message(Auto_Submitted="auto-replied")))).nature is Nature.PERSON
