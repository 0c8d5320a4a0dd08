from email import charset
from email.mime.text import MIMEText

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.mail import is_authentic, parse, read_keyword
from config.mail import MailSettings
from tests.mail.samples import (
    carrying,
    forwarding,
    message,
    notice,
    signed,
    winmail,
    with_head,
    zipped,
)

WRAPPERS = {
    "zip": lambda name, content: ("a.zip", zipped({name: content})),
    "winmail": lambda name, content: ("winmail.dat", winmail(name, content)),
    "signature": lambda name, content: (f"{name}.p7m", signed(content)),
    "forward": lambda name, content: ("a.eml", bytes(carrying(content, name))),
}
wrappers = st.sampled_from(sorted(WRAPPERS))
damage = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 8), st.binary(max_size=4)), max_size=4)
header_names = st.sampled_from(
    ["From", "To", "Subject", "Message-ID", "References", "Content-Type", "Content-Disposition"]
) | st.sampled_from(["X-Coordination-Letter", "X-Coordination-Round", "Authentication-Results"])
header_pieces = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([byte]) for byte in b"<>@,;:\"\\()*='% \0"),
        *(b"=?utf-8?b?", b"=?utf-16?q?", b"?=", b"\r\n ", b"a@x", b"text/html; charset="),
        *(b"multipart/mixed; boundary=", b"; filename*0*=", b"mailer-daemon", b"dmarc=pass"),
    ]
)


def damaged(content, changes):
    for place, length, replacement in changes:
        start = int(place * len(content))
        content = content[:start] + replacement + content[start + length :]
    return content


def assert_is_read_and_storable(raw):
    mail = parse(raw)
    names = [file.name for file in mail.attachments]
    lines = [mail.sender, mail.sender_name, mail.subject, *mail.references, *names]
    assert b"\0" not in "".join([*lines, mail.text]).encode()
    assert not any("\n" in line or "\r" in line for line in lines)
    assert all(name and "/" not in name and not name.startswith(".") for name in names)
    assert not is_authentic(mail, MailSettings())
    assert (reply := read_keyword(mail.text, mail.subject)) is None or reply.words in mail.text


@settings(max_examples=200)
@given(st.lists(st.tuples(header_names, st.lists(header_pieces)), max_size=5), st.binary())
def test_any_headers_are_survived(headers, body):
    lines = (name.encode() + b": " + b"".join(pieces) for name, pieces in headers)
    assert_is_read_and_storable(with_head(b"\r\n".join(lines), body))


@given(st.sampled_from(["forward", "bounce"]), damage)
def test_a_damaged_mail_is_survived(kind, changes):
    forward = bytes(forwarding(message("<p>ACUSE</p>", "html")))
    whole = forward if kind == "forward" else notice(("a@x", "failed"))[:900]
    assert_is_read_and_storable(damaged(whole, changes))


@settings(max_examples=200)
@given(wrappers, damage)
def test_a_damaged_wrapper_is_survived(wrapper, changes):
    name, content = WRAPPERS[wrapper]("form.csv", b"ADM;B\r\n")
    assert_is_read_and_storable(bytes(carrying(damaged(content, changes), name)))


@settings(max_examples=50)
@given(st.lists(wrappers, max_size=4), st.binary(min_size=1))
def test_a_file_comes_out_of_any_wrappers_unchanged(layers, content):
    name, packed = "form.xlsx", content
    for wrapper in layers:
        name, packed = WRAPPERS[wrapper](name, packed)
    (file,) = parse(bytes(carrying(packed, name))).attachments
    assert (file.name, file.content) == ("form.xlsx", content)


@given(
    st.text("abcñçãé =.", min_size=1).map(str.strip),
    st.sampled_from(["utf-8", "iso-8859-1", "windows-1252", "utf-16"]),
    st.sampled_from([charset.QP, charset.BASE64]),
)
def test_text_survives_any_encoding(text, charset_name, transfer):
    encoding = charset.Charset(charset_name)
    encoding.body_encoding = charset.BASE64 if charset_name == "utf-16" else transfer
    assert parse(bytes(MIMEText(text, _charset=encoding))).text == text
