import zipfile
from base64 import encodebytes
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs7

from bot.mail import parse
from tests.mail.samples import (
    ANA,
    FORM,
    PNG,
    XLSX,
    carrying,
    forwarding,
    message,
    signed,
    winmail,
    with_head,
    zipped,
)
from tests.paths import FORMS

NAME = "Formulário.xlsx"
SMIME = "Content-Type: application/pkcs7-mime; name=smime.p7m\r\nContent-Transfer-Encoding: base64"


def documents(mail):
    return [(file.name, file.content) for file in parse(bytes(mail)).documents]


PLAIN = carrying(FORM, NAME, XLSX)
WRAPPINGS = {
    "attached": PLAIN,
    "inline": carrying(FORM, NAME, XLSX, disposition="inline", cid="<1@x>"),
    "untyped": carrying(FORM, NAME),
    "mistyped": carrying(FORM, NAME, "application/zip"),
    "without its extension": carrying(FORM, "Formulário"),
    "forwarded twice": forwarding(forwarding(PLAIN)),
    "forwarded as a file": carrying(bytes(PLAIN), "pedido.eml"),
    "zipped": carrying(
        zipped({"a/": b"", f"a/{NAME}": FORM, f"__MACOSX/a/._{NAME}": b"x"}), "pedido.zip"
    ),
    "zipped twice": carrying(zipped({"b.zip": zipped({NAME: FORM})}), "a.zip"),
    "in winmail.dat": carrying(winmail(NAME, FORM), "winmail.dat", "application/ms-tnef"),
    "in a signed mail": with_head(SMIME, encodebytes(signed(bytes(PLAIN)))),
    "signed by itself": carrying(signed(FORM), f"{NAME}.p7m"),
    "with bare line feeds": bytes(PLAIN).replace(b"\r\n", b"\n"),
    "without the last boundary": bytes(PLAIN).rpartition(b"\r\n--")[0],
}


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_the_form_is_found(wrapping):
    assert documents(WRAPPINGS[wrapping]) == [(NAME, FORM)]


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".xls"])
def test_a_form_with_no_name_or_type_is_known_by_its_content(suffix):
    form = (FORMS / f"request-pt{suffix}").read_bytes()
    raw = with_head("Content-Transfer-Encoding: base64", encodebytes(form))
    assert documents(raw) == [(f"attachment{suffix}", form)]


def test_a_csv_keeps_its_bytes_and_stays_out_of_the_text():
    csv = "País;Potência\r\nB;43\r\n".encode("cp1252")
    mail = parse(bytes(carrying(csv, "pedido.csv", "text/plain", disposition="inline")))
    assert (mail.text, mail.attachments[0].content) == ("Segue o formulário.", csv)


def test_the_text_under_an_opaque_signature_is_the_senders():
    raw = with_head(SMIME, encodebytes(signed(bytes(message("DE ACORDO")))))
    assert parse(raw).text == "DE ACORDO"


def test_an_attached_mail_gives_its_sender_and_none_of_its_words():
    mail = parse(bytes(forwarding(message("DE ACORDO"), From="espectro@ribera.example")))
    assert (mail.text, mail.forwarded_from) == ("Reenvío.", (ANA,))


def test_a_zip_with_a_password_is_flagged():
    archive = bytearray(zipped({NAME: FORM}))
    archive[archive.rindex(b"PK\x01\x02") + 8] |= 1  # the flag for encryption (APPNOTE 4.4.4)
    (file,) = parse(bytes(carrying(bytes(archive), "pedido.zip"))).documents
    assert (file.name, file.locked) == ("pedido.zip", True)


def test_an_encrypted_mail_is_flagged():
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    nobody = x509.Name([])
    day = datetime(2026, 3, 2, tzinfo=UTC)
    recipient = x509.CertificateBuilder(nobody, nobody, key.public_key(), 1, day, day)
    builder = pkcs7.PKCS7EnvelopeBuilder().set_data(bytes(PLAIN))
    sealed = builder.add_recipient(recipient.sign(key, hashes.SHA256()))
    raw = with_head(SMIME, encodebytes(sealed.encrypt(serialization.Encoding.DER, [])))
    assert [file.locked for file in parse(raw).documents] == [True]


@pytest.mark.parametrize(
    "content",
    [zipped({NAME: FORM})[:500], zipped({NAME: FORM}, zipfile.ZIP_BZIP2), winmail(NAME, FORM)[:9]],
    ids=["cut zip", "bzip2", "cut winmail.dat"],
)
def test_a_wrapper_that_cannot_be_opened_is_kept_whole(content):
    assert documents(carrying(content, "pedido.dat")) == [("pedido.dat", content)]


def test_a_name_that_windows_zipped_keeps_its_accents():
    archive = zipped({"Coordena__o.csv": b"x"}).replace(b"__", "çã".encode("cp850"))
    assert documents(carrying(archive, "a.zip")) == [("Coordenação.csv", b"x")]


@pytest.mark.parametrize(
    ("parameters", "name"),
    [
        ('filename="../../up/form.xlsx"', "form.xlsx"),
        ('filename="C:\\Users\\ana\\form.xlsx"', "form.xlsx"),
        ('filename=".."', "attachment"),
        ('filename="a;b<c>.xlsx"', "a;b_c_.xlsx"),
        ("filename=two words.xlsx", "two words.xlsx"),
        ('filename="=?utf-8?q?Formul=C3=A1rio=00.xlsx?="', NAME),
        ("filename*1*=rio.xlsx; filename*0*=iso-8859-1'pt'Formul%E1", NAME),
        ('filename="Formula\u0301rio.xlsx"', NAME),
        (f'filename="{"ñ" * 300}.xlsx"', f"{'ñ' * 75}.xlsx"),
    ],
)
def test_names_are_safe_on_disk(parameters, name):
    assert documents(with_head(f"Content-Disposition: attachment; {parameters}"))[0][0] == name


@pytest.mark.parametrize(
    ("name", "kilobytes", "disposition", "is_decoration"),
    [
        ("image001.png", 8, "inline", True),
        ("logo-pampa.png", 8, "attachment", True),
        ("assinatura.png", 200, "inline", True),
        ("image001.png", 400, "inline", False),
        ("IMG_2041.png", 30, "inline", False),
        ("pedido.png", 30, "attachment", False),
    ],
)
def test_a_logo_is_told_from_a_photo_of_a_form(name, kilobytes, disposition, is_decoration):
    mail = carrying(PNG.ljust(kilobytes * 1024), name, "image/png", disposition=disposition)
    assert parse(bytes(mail)).attachments[0].decoration == is_decoration
