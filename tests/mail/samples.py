"""Mail as other programs would write it, built with the standard library."""

import struct
import zipfile
from email.message import EmailMessage
from email.policy import SMTP
from io import BytesIO

import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.serialization import pkcs7

from tests.paths import FORMS

ANA = "ana@pampa.example"
DESK = "coordinacion@ribera.example"
FORM = (FORMS / "request-pt.xlsx").read_bytes()
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
PNG = b"\x89PNG\r\n\x1a\n" + bytes(2_000)


def message(text="Segue o formulário.", subtype="plain", **headers) -> EmailMessage:
    mail = EmailMessage(SMTP)
    for name, value in ({"From": ANA, "To": DESK, "Subject": "Pedido"} | headers).items():
        mail[name.replace("_", "-")] = value
    mail.set_content(text, subtype=subtype)
    return mail


def carrying(content, name, kind="application/octet-stream", mail=None, **options) -> EmailMessage:
    mail = mail or message()
    mail.add_attachment(content, *kind.split("/"), filename=name, **options)
    return mail


def forwarding(original, **headers) -> EmailMessage:
    mail = message("Reenvío.", **headers)
    mail.add_attachment(original)
    return mail


def note(subject: str) -> bytes:
    return bytes(message(Subject=subject))


def with_head(head: str | bytes, body=b"Hola\r\n") -> bytes:
    """For headers that the standard library would not write."""
    return (head.encode() if isinstance(head, str) else head) + b"\r\n\r\n" + body


def zipped(files: dict[str, bytes], method=zipfile.ZIP_DEFLATED) -> bytes:
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def winmail(name: str, content: bytes) -> bytes:
    """One attached file, laid out as in MS-OXTNEF 2.1.3."""

    def attribute(level, identifier, value):
        head = struct.pack("<BII", level, identifier, len(value))
        return head + value + struct.pack("<H", sum(value) % 2**16)

    long_name = (name + "\0").encode("utf-16-le")
    properties = struct.pack("<IHHII", 1, 0x001F, 0x3707, 1, len(long_name)) + long_name
    return b"".join(
        [
            struct.pack("<IH", 0x223E9F78, 1),
            attribute(1, 0x00089006, struct.pack("<I", 0x10000)),
            attribute(1, 0x00069007, struct.pack("<II", 1252, 0)),
            attribute(2, 0x00069002, bytes(14)),
            attribute(2, 0x00018010, b"FORMUL~1.XLS\0"),
            attribute(2, 0x0006800F, content),
            attribute(2, 0x00069005, properties + bytes(-len(long_name) % 4)),
        ]
    )


IDENTITY = trustme.CA().issue_cert(ANA)
CERTIFICATE = x509.load_pem_x509_certificate(IDENTITY.cert_chain_pems[0].bytes())


def signed(content: bytes) -> bytes:
    key = serialization.load_pem_private_key(IDENTITY.private_key_pem.bytes(), None)
    builder = pkcs7.PKCS7SignatureBuilder(content).add_signer(CERTIFICATE, key, hashes.SHA256())
    return builder.sign(serialization.Encoding.DER, [pkcs7.PKCS7Options.Binary])


OUR_ID = "<request-1@ribera.example>"
OUR_REQUEST = bytes(
    carrying(
        FORM,
        "form.xlsx",
        mail=message(From=DESK, To=ANA, Message_ID=OUR_ID, X_Coordination_Letter="request"),
    )
)


def notice(*actions):
    fields = "".join(
        f"\nFinal-Recipient: rfc822; {address}\nAction: {action}\nStatus: 5.1.1\n"
        "Diagnostic-Code: smtp; 550 5.1.1 No such\n user\n"
        for address, action in actions
    )
    return with_head(
        "From: MAILER-DAEMON@ribera.example\nSubject: Aviso\nAuto-Submitted: auto-replied\n"
        "Content-Type: multipart/report; report-type=delivery-status; boundary=b",
        b"--b\n\nSorry.\n--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; mx\n%b"
        b"--b\nContent-Type: message/rfc822\n\n%b\n--b--\n" % (fields.encode(), OUR_REQUEST),
    )
