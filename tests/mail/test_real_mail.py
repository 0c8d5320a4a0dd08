"""Real bounces and ordinary mail, with the standard library as the reference reader."""

from email import message_from_bytes

from bot.mail import MailKind, parse
from tests.paths import REFERENCE, needs_reference_data

pytestmark = needs_reference_data


def samples(folder):
    mails = {path.stem: path.read_bytes() for path in (REFERENCE / "mail" / folder).glob("*.eml")}
    assert mails
    return mails


def parts(raw, *kinds):
    return [part for part in message_from_bytes(raw).walk() if part.get_content_type() in kinds]


def test_no_automatic_mail_passes_for_a_person_or_brings_a_file():
    for name, raw in samples("bounces").items():
        mail = parse(raw)
        assert mail.kind is not MailKind.PERSON, name
        assert mail.documents == (), name


def test_a_standard_report_is_read_as_its_fields_say():
    for name, raw in samples("bounces").items():
        mail = parse(raw)
        statuses = parts(raw, "message/delivery-status")[:1]
        actions = {str(block["Action"]).lower() for s in statuses for block in s.get_payload()}
        if actions & {"failed", "delayed"}:
            assert mail.kind == ("bounce" if "failed" in actions else "delay"), name
            assert mail.report.recipients, name
            assert mail.report.reason, name


def test_a_bounce_names_the_mail_that_it_encloses():
    for name, raw in samples("bounces").items():
        for enclosed in parts(raw, "message/rfc822")[:1]:
            message_id = str(enclosed.get_payload(0)["Message-ID"]).strip()
            if message_id.startswith("<"):
                assert message_id in parse(raw).report.message_ids, name


def test_ordinary_mail_is_a_persons_and_loses_no_file():
    for name, raw in samples("ordinary").items():
        mail = parse(raw)
        if mail.sender.startswith("mailer-daemon@"):
            continue
        assert mail.sender, name
        assert mail.kind is MailKind.PERSON, name
        files = [part for part in message_from_bytes(raw).walk() if part.get_filename()]
        expected = {
            part.get_payload(decode=True)
            for part in files
            if not part.is_multipart() and not part.get_filename().endswith(".eml")
        }
        assert expected <= {file.content for file in mail.attachments}, name
