from datetime import date

import pytest

from bot.mail import Coordination, parse
from tests.mail.samples import ANA, forwarding, message, with_head


@pytest.mark.parametrize(
    ("value", "address", "name"),
    [
        ("Perez, Ana <ANA@Pampa.Example>", ANA, "Perez, Ana"),
        ('"Pérez, \\"Ana\\"" <ana@pampa.example>', ANA, 'Pérez, "Ana"'),
        ("=?iso-8859-1?q?P=E9rez=2C_Ana?=\r\n <ana@pampa.example>", ANA, "Pérez, Ana"),
        ("ana@pampa.example (Ana Pérez)", ANA, "Ana Pérez"),
        ("ana@pampa.example <eve@other.example>", "eve@other.example", ANA),
        ('"<ana@pampa.example>" <eve@other.example>', "eve@other.example", f"<{ANA}>"),
        ("ana@", "", ""),
        ("<>", "", ""),
        ("undisclosed:;", "", ""),
        ("ana@pampa.example, eve@other.example", "", ""),
        ("ana@pampa.example\r\nFrom: eve@other.example", "", ""),
        ("\N{KELVIN SIGN}im@pampa.example", "", ""),
    ],
)
def test_the_sender(value, address, name):
    mail = parse(with_head(f"From: {value}"))
    assert (mail.sender, mail.sender_name) == (address, name)


@pytest.mark.parametrize(
    ("value", "message_id"),
    [
        ("<[abc@pampa.example]>", "<[abc@pampa.example]>"),
        ("\r\n <Abc@pampa.example> (added by a relay)", "<Abc@pampa.example>"),
        ("abc@pampa.example", "<abc@pampa.example>"),
        ("<>", None),
        ("", None),
    ],
)
def test_the_message_id(value, message_id):
    assert parse(with_head(f"Message-ID: {value}")).message_id == message_id


@pytest.mark.parametrize(
    ("value", "subject"),
    [
        (b"=?utf-8?q?a=00b=0D=0ABcc:_c?=", "ab Bcc: c"),
        (b"=?no-such-charset?q?Oposi=C3=A7=C3=A3o?=", "Oposição"),
        (b"Re: =?utf-8?b?T3Bvc2nD?=\r\n =?utf-8?b?p8Ojbw?= RIB-1", "Re: Oposição RIB-1"),
        ("Oposición".encode(), "Oposición"),
        ("Oposición".encode("cp1252"), "Oposición"),
        (b"=?utf-7?q?a+2AA-b?=", "ab"),
        (b"=?zlib?q?a?=", "a"),
    ],
)
def test_the_subject_is_one_printable_line(value, subject):
    assert parse(with_head(b"Subject: " + value)).subject == subject


@pytest.mark.parametrize("charset", ["no-such-charset", "us-ascii", "utf-8", '""', "iso-8859-1"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_body_is_read_whatever_its_charset_claims(charset, encoding):
    raw = with_head(f"Content-Type: text/plain; charset={charset}", "OPOSIÇÃO\0".encode(encoding))
    assert parse(raw).text == "OPOSIÇÃO"


def test_recipients_and_references():
    mail = parse(
        with_head(
            "To: Gómez, Luis <Luis@ribera.example>; equipo: a@ribera.example;\r\n"
            "Cc: b@ribera.example\r\nIn-Reply-To: <3@x> (Luis)\r\nReferences: <1@x>,"
            "<2@x>\r\n\t<3@x>"
        )
    )
    assert mail.recipients == ("luis@ribera.example", "a@ribera.example", "b@ribera.example")
    assert mail.references == ("<3@x>", "<2@x>", "<1@x>")


@pytest.mark.parametrize("before", [b"\xef\xbb\xbf", b"\r\n", b"From ana Mon Mar  2 10:00:00\n"])
def test_what_editors_and_exports_put_before_the_headers_is_passed_over(before):
    assert parse(before + bytes(message())).sender == ANA


def test_another_desks_headers_are_read_even_when_some_are_broken():
    letter = message(
        x_coordination_letter="Acknowledgement",
        X_Coordination_Case="PAM-2026-0007",
        X_Coordination_Round="first",
        X_Coordination_Acknowledged="2026-03-02",
        X_COORDINATION_LAST_DAY="2026-04-01",
    )
    assert parse(bytes(letter)).coordination == Coordination(
        "acknowledgement",
        case="PAM-2026-0007",
        acknowledged=date(2026, 3, 2),
        extra={"Last-Day": "2026-04-01"},
    )


def test_a_forwarded_letter_is_not_a_letter():
    assert parse(bytes(forwarding(message(X_Coordination_Letter="agreement")))).coordination is None
