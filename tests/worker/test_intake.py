"""Mail as people, and their machines, really send it."""

import io
import zipfile
from email.message import EmailMessage

import openpyxl
import pytest

from bot import mail
from tests.desks import (
    ADMINISTRATION,
    CASE,
    DESK,
    PAMPA,
    STAFF,
    sample,
    their_form,
    write_mail,
)
from tests.mail.samples import zipped
from tests.paths import REFERENCE, needs_reference_data

PDF = ("formulario.pdf", b"%PDF-1.4\n% a scanned form\n")
STRANGER = "ana@nova.example"


def report(letter, action="failed"):
    """A delivery report that encloses our whole letter."""
    head = (
        "From: MAILER-DAEMON@pampa.example\nSubject: Undelivered Mail\nMIME-Version: 1.0\n"
        "Content-Type: multipart/report; report-type=delivery-status; boundary=B\n\n"
        "--B\n\nSorry.\n--B\nContent-Type: message/delivery-status\n\n"
        f"Reporting-MTA: dns; pampa.example\n\nFinal-Recipient: rfc822; {letter.to}\n"
        f"Action: {action}\nStatus: {'5.1.1' if action == 'failed' else '4.4.1'}\n\n"
        "--B\nContent-Type: message/rfc822\n\n"
    )
    return head.encode() + letter.raw + b"\n--B--\n"


def test_the_same_mail_twice_is_nothing(any_office):
    raw = bytes(write_mail(PAMPA, "Pedido", files=[their_form()]))
    any_office.drop(raw).run()
    assert any_office.drop(b"Received: by another.example\n" + raw).drop(raw).run() == []


@pytest.mark.parametrize("message_id", ["<same@pampa.example>", None])
def test_two_forms_with_one_message_id_or_none_are_two_cases(office, message_id):
    for latitude in (-29.76, -29.8):
        office.drop(
            write_mail(PAMPA, "Pedido", files=[their_form(LAT=latitude)], Message_ID=message_id)
        )
    assert office.run().kinds.count("acknowledgement") == 2


def test_a_form_in_a_zip_in_a_forwarded_mail_is_found(office):
    inner = write_mail("rede@pampa.example", files=[("a.zip", zipped(dict([their_form()])))])
    outer = write_mail(PAMPA, "Fwd: pedido")
    outer.add_attachment(inner)
    assert "acknowledgement" in office.drop(outer).run().kinds
    assert office.due() == 30


def test_an_html_only_reply_without_threading_counts_by_its_subject(office):
    office.our_request()
    reply = EmailMessage()
    reply["From"], reply["Subject"] = PAMPA, f"RES: {CASE.lower()}"
    reply.set_content("<div><b>De acordo</b></div><blockquote>OPOSIÇÃO</blockquote>", "html")
    office.drop(reply).run()
    assert office.states() == ["agreed"]


def test_a_keyword_in_the_quoted_text_decides_nothing(office):
    office.receive(PAMPA, "Re:", "> DE ACORDO\n> OPOSIÇÃO\n", answering=office.our_request())
    assert office.states() == ["acknowledged"]


def test_a_reply_that_attaches_our_own_form_again_is_only_a_reply(office):
    request = office.our_request()
    office.receive(PAMPA, "Re:", "DE ACORDO", request.files.items(), answering=request)
    assert office.states() == ["agreed"]


def test_so_is_one_that_attaches_it_saved_anew(office):
    request = office.our_request()
    form = next(content for name, content in request.files.items() if name.endswith(".xlsx"))
    saved = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(form)).save(saved)
    office.receive(PAMPA, "Re:", "RECEBIDO", [("form.xlsx", saved.getvalue())], answering=request)
    assert office.states() == ["acknowledged"]


def test_an_agreement_with_a_document_is_confirmed_by_staff(office):
    sent = office.receive(PAMPA, "Re:", "DE ACORDO", [PDF], answering=office.our_request())
    assert (sent.kinds, office.states()) == (["staff-decision"], ["acknowledged"])


def test_a_signature_logo_is_no_form(office):
    note = write_mail(PAMPA, "Bom dia", "Tudo bem?")
    note.add_alternative('<p>Tudo bem?</p><img src="cid:logo">', subtype="html")
    note.get_payload(1).add_related(b"\x89PNG\r\n\x1a\n" + bytes(900), "image", "png", cid="<logo>")
    assert office.drop(note).run().to(PAMPA) == []
    assert (office.states(), office.held()) == ([], ["unplaced"])


def test_nor_is_one_that_comes_as_a_plain_attachment(office):
    logo = ("image001.png", b"\x89PNG\r\n\x1a\n" + bytes(900))
    office.receive(PAMPA, "Re:", "De acordo", [logo], answering=office.our_request())
    assert office.states() == ["agreed"]


def test_two_mails_past_a_limit_are_each_told_their_own_cause(office):
    nested = write_mail(PAMPA, "Pedido")
    for _ in range(12):
        nested, inner = write_mail(PAMPA, "Fwd: Pedido"), nested
        nested.add_attachment(inner)
    assert "10 níveis" in office.drop(nested).run().the("return").pdf_text
    many = [("a.zip", zipped({str(n): b"" for n in range(2100)}))]
    assert "2000 partes" in office.receive(PAMPA, "Outro", files=many).the("return").pdf_text


def test_a_bounce_alerts_staff_and_is_never_their_silence(any_office):
    office = any_office
    alert = office.drop(report(office.our_request())).run().the("staff-alert")
    assert office.on(25).run() == []
    assert len(office.states()) == 1
    office.do(
        "directory", "add", "Pampa Celular Ltda.", "--country", "B", "--email", "b@pampa.example"
    )
    assert "b@pampa.example" in office.press(alert, "[resend").the("request").to
    assert office.due() == 35


def test_a_bounce_that_names_no_message_is_matched_by_its_address(office):
    office.our_request()
    bounce = write_mail(
        "mailer-daemon@pampa.example",
        "failure notice",
        f"<{PAMPA}>:\n550 no such user",
        X_Failed_Recipients=PAMPA,
    )
    assert office.drop(bounce).run().kinds == ["staff-alert"]


def test_a_bounce_of_mail_to_staff_starts_no_loop(office):
    decision = office.their_request().the("staff-decision")
    assert office.drop(report(decision)).run() == []


def test_a_delay_notice_and_an_out_of_office_note_move_no_clock(office):
    request = office.our_request()
    office.drop(report(request, "delayed"))
    away = office.receive(
        PAMPA, "Ausente", "Estou de férias.", answering=request, Auto_Submitted="auto-replied"
    )
    assert away == []
    assert office.on(11).run().kinds == ["reiteration"]


def test_a_persons_words_through_a_list_are_not_taken_for_silence(office):
    office.receive(
        PAMPA, "Re:", "Vamos nos opor.", answering=office.our_request(), List_Id="<c.pampa.example>"
    )
    assert office.held() == ["automatic"]
    assert office.on(11).run().kinds == ["reiteration"]
    assert office.on(19).run().to(ADMINISTRATION) == []


@pytest.mark.parametrize(
    "echo", ["nothing", "our files", "their form", "a new PDF", "a bad workbook", "AJUDA"]
)
def test_the_desk_falls_quiet_with_a_ticket_system_and_still_takes_forms(office, echo):
    form = their_form()
    letters = list(office.receive(PAMPA, "Pedido", files=[form]).to(PAMPA))
    for number, letter in enumerate(letters):
        files = {
            "our files": letter.files.items(),
            "their form": [form],
            "a new PDF": [("ticket.pdf", b"%PDF-1.4 " + str(number).encode())],
            "a bad workbook": [("t.xlsx", b"PK\3\4" + str(number).encode())],
        }
        letters += office.receive(PAMPA, f"Chamado {number}", echo, files.get(echo, ())).to(PAMPA)
        assert len(letters) <= 5
    sent = office.receive(PAMPA, "Outro pedido", files=[their_form(LAT=-29.8)])
    assert sent.to(PAMPA).kinds == ["acknowledgement"]


def test_a_stranger_who_quotes_a_case_moves_nothing(office):
    office.our_request()
    assert office.receive(STRANGER, CASE, "DE ACORDO").kinds == ["staff-decision"]
    assert (office.states(), office.held()) == (["requested"], ["stranger"])


def test_nor_does_an_operator_who_is_no_party_to_it(office):
    office.do("directory", "add", "Oriental", "--country", "URG", "--email", "a@oriental.example")
    office.our_request()
    office.receive("a@oriental.example", CASE, "DE ACUERDO")
    assert (office.states(), office.held()) == (["requested"], ["not-a-party"])


@pytest.mark.parametrize(
    ("provider", "results"),
    [
        ("google", "mx.google.com; dmarc={} (p=REJECT) header.from=pampa.example"),
        (
            "microsoft",
            "spf=pass smtp.mailfrom=pampa.example; dmarc={} action=none header.from=pampa.example",
        ),
    ],
)
def test_a_forged_sender_is_held_under_dmarc(office, provider, results):
    request = office.our_request()
    office.settings.write_text(
        office.settings.read_text().replace('"directory"', f'"dmarc"\nprovider = "{provider}"')
    )
    forged = write_mail(
        PAMPA, "Re:", "DE ACORDO", answering=request, Authentication_Results=results.format("pass")
    )
    office.drop(
        f"Authentication-Results: {results.format('fail')}\n".encode() + bytes(forged)
    ).run()
    assert (office.states(), office.held()) == (["requested"], ["unverified"])
    office.receive(
        PAMPA, "Re:", "DE ACORDO", answering=request, Authentication_Results=results.format("pass")
    )
    assert office.states() == ["agreed"]


def test_a_strangers_form_waits_and_keeps_its_date_when_admitted(any_office):
    office = any_office
    form = their_form(PS="Nova Telecom", EM=STRANGER)
    summary = office.receive(STRANGER, "Pedido", files=[form]).the("staff-decision")
    assert office.sent.to(STRANGER) == []
    assert [day for day in (7, 8, 9, 14, 15, 16) if office.on(day).run()] == [8, 15]
    acknowledgement = office.press(summary, "[admit").the("acknowledgement")
    assert acknowledgement.to == STRANGER
    assert office.json("cases")[0]["opened_on"] == "2026-03-02"
    assert "Nova Telecom" in office.do("directory", "list")


def test_a_colleagues_held_opposition_stops_the_lapse_and_can_be_assigned(office):
    office.receive(PAMPA, "Re:", "RECEBIDO", answering=office.our_request())
    office.on(29).receive("juridico@pampa.example", "Sem assunto", "OPOSIÇÃO")
    office.on(35).run()
    assert office.states() == ["acknowledged"]
    office.do("mail", "assign", office.json("mail", "list")[0]["id"], CASE)
    office.run()
    assert office.states() == ["opposed"]


def test_a_flood_makes_one_summary(office):
    for number in range(40):
        office.drop(write_mail(f"{number}@spam.example", "Oferta"))
    assert office.run().kinds == ["staff-decision"]
    assert office.on(0, "10:05").receive("41@spam.example", "Oferta") == []
    assert len(office.held()) == 41


def test_a_pdf_is_still_a_request(office):
    sent = office.receive(PAMPA, "Pedido", files=[PDF])
    assert sent.kinds == ["acknowledgement", "staff-decision"]
    assert "1 de abril de 2026" in sent.the("staff-decision").text
    assert office.due() == 30
    office.on(2).receive(STAFF, CASE, files=[their_form()])
    assert (office.json("cases")[0]["verdict"], office.due()) == ("unknown", 30)


def locked_zip():
    archive = bytearray(zipped(dict([their_form()]), zipfile.ZIP_STORED))
    archive[6] |= 1
    archive[archive.rindex(b"PK\1\2") + 8] |= 1
    return bytes(archive)


def empty_workbook():
    saved = io.BytesIO()
    openpyxl.Workbook().save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("pedido.zip", locked_zip, "senha"),
        ("pedido.xlsx", lambda: b"this is no workbook", "XLSX"),
        ("pedido.xlsx", lambda: sample("request-pt.xlsx")[1][:3000], "XLSX"),
        ("pedido.xlsx", empty_workbook, "formulário"),
        ("grande.bin", lambda: bytes(27 * 2**20), "35 MB"),
    ],
)
def test_what_cannot_be_read_is_returned_with_the_cause(office, name, make, cause):
    assert cause in office.receive(PAMPA, "Pedido", files=[(name, make())]).the("return").pdf_text


def test_a_mail_that_breaks_the_parser_is_set_aside_and_the_next_goes_on(office, monkeypatch):
    parse = mail.parse
    monkeypatch.setattr(
        mail, "parse", lambda raw, **k: 1 / 0 if b"Veneno" in raw else parse(raw, **k)
    )
    office.drop(write_mail(PAMPA, "Veneno")).drop(b"\0\xff not a mail")
    assert "acknowledgement" in office.their_request().kinds
    assert office.held() == ["unreadable", "stranger"]
    monkeypatch.undo()
    office.do("mail", "reread", 1)
    office.run()
    assert office.held() == ["unplaced", "stranger"]


def test_enquiries_are_answered_by_return_and_open_no_case(office):
    blank = office.receive(PAMPA, "Formulário").the("help")
    assert any(name.endswith(".xlsx") for name in blank.files)
    checked = office.receive(PAMPA, "", "VERIFICAR", [sample("incomplete-pt.xlsx")])
    assert "D22" in checked.the("verification").text
    assert office.states() == []
    assert office.receive(STRANGER, "AYUDA").to(STRANGER) == []


def test_the_state_of_their_own_cases_alone(office):
    office.do("directory", "add", "Oriental", "--country", "URG", "--email", "a@oriental.example")
    office.their_request()
    assert CASE in office.receive(PAMPA, "situacao").the("status").text
    assert CASE not in office.receive("a@oriental.example", "ESTADO").the("status").text


def test_a_form_under_the_subject_formulario_is_a_request(office):
    assert "acknowledgement" in office.receive(PAMPA, "Formulário", files=[their_form()]).kinds


def test_the_administrations_mail_is_filed_in_the_case_and_shown_to_staff(office):
    notice = office.their_request().the("start-notice")
    sent = office.receive(ADMINISTRATION, "Re:", "DE ACUERDO", answering=notice)
    assert (sent.kinds, office.states()) == (["staff-decision"], ["awaiting-decision"])


def test_our_own_mail_is_ignored(office):
    assert office.drop(office.our_request().raw).run() == []


def test_what_a_person_sends_from_the_desks_own_mailbox_is_not_lost(office):
    office.receive(DESK, "Para el sistema", files=[their_form()])
    assert office.held() == ["stranger"]
    assert "is ours" in office.cli("mail", "admit", 1).err


@needs_reference_data
def test_real_bounces_and_ordinary_mail_bring_no_case_and_no_answer(any_office):
    paths = [p for p in (REFERENCE / "mail").glob("*/*") if p.suffix == ".eml"]
    for path in paths:
        any_office.drop(path.read_bytes())
    assert [sent.to for sent in any_office.run()] == [STAFF]
    assert len(paths) > 200
    assert any_office.states() == []
    assert "unreadable" not in any_office.held()
