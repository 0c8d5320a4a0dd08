"""What is composed is read back with the standard library, as another program would."""

from dataclasses import replace
from datetime import date, datetime
from email import message_from_bytes, policy

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bot.mail import Attachment, Coordination, Draft, compose, new_message_id, parse
from tests.mail.samples import ANA, DESK, FORM, PNG, XLSX

LONG_ID = f"<{'CP2P' * 25}@pampa.example>"
DRAFT = Draft(
    sender=DESK,
    sender_name="Ribera Móvil, S.A.",
    to=[ANA, "bruno@pampa.example"],
    subject="[RIB-2026-0001] Confirmação de recebimento do pedido de coordenação de frequências",
    text="Prezados Senhores,\n\nConfirmação.",
    html="<p>Confirmação.</p>",
    attachments=[Attachment("Formulário de coordenação de frequências.xlsx", FORM, XLSX)],
    date=datetime.fromisoformat("2026-03-02T10:00:00-03:00"),
    message_id="<1@ribera.example>",
    in_reply_to=LONG_ID,
    references=["<0@ribera.example>"],
    language="pt-BR",
    auto_submitted="auto-replied",
    coordination=Coordination(
        "acknowledgement", "RIB-2026-0001", "PAM-7", 2, "Nº 12/2026", date(2026, 3, 2), {"A": "b"}
    ),
)


def read(draft):
    return message_from_bytes(compose(draft), policy=policy.default)


def test_the_headers_are_those_that_other_desks_rely_on():
    expected = {
        "From": f'"Ribera Móvil, S.A." <{DESK}>',
        "To": f"{ANA}, bruno@pampa.example",
        "Subject": DRAFT.subject,
        "Date": "Mon, 02 Mar 2026 10:00:00 -0300",
        "Message-ID": "<1@ribera.example>",
        "Content-Language": "pt-BR",
        "Auto-Submitted": "auto-replied",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "X-Coordination-Letter": "acknowledgement",
        "X-Coordination-Case": "RIB-2026-0001",
        "X-Coordination-Your-Case": "PAM-7",
        "X-Coordination-Round": "2",
        "X-Coordination-Number": "Nº 12/2026",
        "X-Coordination-Acknowledged": "2026-03-02",
        "MIME-Version": "1.0",
    }
    assert dict(read(DRAFT)).items() >= expected.items()


def test_both_bodies_and_the_files_arrive():
    mail = read(DRAFT)
    assert mail.get_body(["plain"]).get_content().splitlines() == DRAFT.text.splitlines()
    assert mail.get_body(["html"]).get_content().strip() == DRAFT.html
    (file,) = mail.iter_attachments()
    assert Attachment(file.get_filename(), file.get_content(), XLSX) == DRAFT.attachments[0]


def test_another_desk_reads_it_back():
    mail = parse(compose(DRAFT))
    assert (mail.subject, mail.text) == (DRAFT.subject, DRAFT.text)
    assert (mail.coordination, mail.attachments) == (DRAFT.coordination, (*DRAFT.attachments,))
    assert mail.references == (LONG_ID, "<0@ribera.example>")


def test_a_long_thread_keeps_its_root_and_its_latest_mail_unencoded():
    raw = compose(replace(DRAFT, references=[f"<{number}@x>" for number in range(100)]))
    thread = message_from_bytes(raw)["References"].split()
    assert (len(thread), thread[0], thread[-2:]) == (20, "<0@x>", ["<99@x>", LONG_ID])


def test_a_picture_can_be_shown_in_the_html():
    logo = Attachment("logo.png", PNG, "image/png", content_id="logo")
    related = read(replace(DRAFT, attachments=[logo])).get_body(["related"])
    assert related.get_payload(1)["Content-ID"] == "<logo>"


def test_a_mail_can_be_passed_on_byte_for_byte():
    original = Attachment("original.eml", b"Subject: \xff\n\n\x00", "message/rfc822")
    (file,) = read(replace(DRAFT, attachments=[original])).iter_attachments()
    assert file.get_content() == original.content


@settings(max_examples=50)
@given(st.text(st.characters()))
@example("x\r\nBcc: eve@other.example\r\n\r\nbody")
@example("=?utf-8?q?x=0D=0ABcc:_eve@other.example?=")
@example('"\\ <eve@other.example>, \u2028 \ud800')
@example("x" * 3_000)
@example("ñ" * 3_000)
def test_users_text_stays_text(text):
    draft = replace(
        DRAFT,
        sender_name=text,
        subject=f"a{text}",
        text=text,
        html=text,
        references=[text],
        attachments=[Attachment(f"a{text}", b"x", text)],
        coordination=replace(DRAFT.coordination, your_case=f"a{text}"),
    )
    raw = compose(draft)
    assert raw.isascii()
    assert all(len(line) <= 998 and not {*line} & {0, 10, 13} for line in raw.split(b"\r\n"))
    mail = message_from_bytes(raw)
    assert mail.keys() == read(DRAFT).keys()
    assert not any(part["Bcc"] for part in mail.walk())
    assert parse(raw).sender == DESK


def test_what_is_not_an_address_is_refused():
    with pytest.raises(ValueError, match="not a mail address"):
        compose(replace(DRAFT, to=[f"{ANA}\r\nBcc: eve@other.example"]))


def test_message_ids_are_new_and_in_our_domain():
    assert new_message_id(DESK).endswith("@ribera.example>")
    assert new_message_id(DESK) != new_message_id(DESK)
