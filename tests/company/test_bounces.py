import pytest

from tests.desks import ADMINISTRATION, CASE, DESK, PAMPA, STAFF, write_mail

MEMBER = "ana@pampa.example"
GATEWAYS = {
    "Mimecast": (
        "postmaster@gateway.example",
        "[Postmaster] Email Delivery Failure",
        "This is a delivery failure notification message indicating that an email you addressed"
        f" to email address :\n-- {PAMPA}\n\ncould not be delivered. 5.1.1 User unknown",
    ),
    "Trend Micro": (
        "no-reply@tmes.gateway.example",
        "Mail could not be delivered",
        f"Unable to deliver message to <{PAMPA}>.\n550 5.1.1 Mailbox unavailable",
    ),
    "Spanish": ("postmaster@gateway.example", "Su correo no pudo ser entregado", f"Para: {PAMPA}"),
    "Portuguese": ("postmaster@gateway.example", "Falha na entrega", f"Destinatário: {PAMPA}"),
}


def report(letter, final, original=None, renamed=False):
    head = letter.raw.partition(b"\r\n\r\n")[0].decode()
    if renamed:
        head = head.replace(letter.message["Message-ID"], "<renamed@gateway.example>")
    status = f"Original-Recipient: rfc822; {original}\n" * bool(original)
    status += f"Final-Recipient: rfc822; {final}\nAction: failed\nStatus: 5.1.1\n"
    return (
        f"From: MAILER-DAEMON@pampa.example\nTo: {DESK}\nSubject: Undelivered Mail\n"
        "Content-Type: multipart/report; report-type=delivery-status; boundary=b\n\n--b\n\nSorry.\n"
        f"--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; mx\n\n{status}\n"
        f"--b\nContent-Type: text/rfc822-headers\n\n{head}\n--b--\n"
    ).encode()


def is_undelivered(office):
    tasks = office.json("case", "show", CASE)["tasks"]
    return any("resend" in str(task).lower() or "again" in str(task) for task in tasks)


def accuses_nobody(office):
    sent = office.on(11).run() + office.on(19).run()
    return "silence-notice" not in {mail.kind for mail in sent}


@pytest.mark.parametrize("gateway", GATEWAYS)
def test_a_gateways_bounce_is_one(office, gateway):
    office.our_request()
    assert office.receive(*GATEWAYS[gateway], Auto_Submitted="auto-replied").to(STAFF)
    assert is_undelivered(office)
    assert accuses_nobody(office)


def test_a_bounce_with_another_message_id_is_known_by_our_headers(office):
    office.drop(report(office.our_request(), PAMPA, renamed=True)).run()
    assert (office.fates(), is_undelivered(office)) == ([CASE, CASE], True)


@pytest.mark.parametrize(
    ("sender", "subject", "text"),
    [
        ("postmaster@gateway.example", "Aviso 4711", f"Ein Problem mit {PAMPA}. Do not reply."),
        ("noreply@filter.example", "Policy notice", f"Your message to {PAMPA} was blocked."),
        ("mailer-daemon@gateway.example", "Failure", f"{PAMPA}\nMessage-ID: <other@x.example>"),
    ],
)
def test_any_other_daemon_that_names_a_recent_recipient_is_a_question(
    office, sender, subject, text
):
    office.our_request()
    (told,) = office.receive(sender, subject, text, Auto_Submitted="auto-replied")
    assert "Un servidor de correo menciona" in told.text
    assert (office.held(), is_undelivered(office)) == (["possible-bounce"], False)
    office.on(1).press(told, "admit")
    assert (office.held(), is_undelivered(office)) == ([], True)


def test_no_silence_is_reported_while_that_question_is_open(office):
    office.our_request()
    office.receive("postmaster@gateway.example", "Aviso", f"Ein Problem mit {PAMPA}.")
    assert accuses_nobody(office)


def test_a_bounce_of_mail_that_a_person_sent_from_the_mailbox_is_filed_as_such(office):
    office.our_request()
    text = "amigo@otro.example\n550 No such user\nMessage-ID: <other@ribera.example>"
    assert office.receive("mailer-daemon@ribera.example", "Failure", text) == []
    assert office.fates() == [CASE, "report-on-other-mail"]


def test_a_bounce_from_one_member_of_a_list_voids_nothing(office):
    (told,) = office.drop(report(office.our_request(), MEMBER)).run()
    assert (told.to, MEMBER in told.text, is_undelivered(office)) == (STAFF, True, False)
    assert office.on(11).run().to(PAMPA).kinds == ["reiteration"]


def test_a_bounce_from_behind_our_addressee_may_be_of_an_alias_or_a_list(office):
    office.drop(report(office.our_request(), MEMBER, original=PAMPA)).run()
    assert (office.held(), is_undelivered(office)) == (["possible-bounce"], False)
    office.do("mail", "discard", 2)
    assert office.on(11).run().to(PAMPA).kinds == ["reiteration"]


def test_an_absent_colleague_who_names_the_shared_address_is_no_daemon(office):
    request = office.our_request()
    text = f"Estou de férias. Escreva para {PAMPA} ou {ADMINISTRATION}."
    headers = {"Auto_Submitted": "auto-replied", "Return_Path": "<>"}
    away = write_mail(MEMBER, "Resposta automática", text, answering=request, **headers)
    assert office.drop(away).run() == []
    assert office.fates() == [CASE, "automatic-reply"]
