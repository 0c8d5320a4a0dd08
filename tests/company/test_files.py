import random
from datetime import timedelta
from urllib.parse import quote

import pytest

from bot.mail import parse
from tests.desks import CASE, PAMPA, STAFF, START, sample, their_form, write_mail
from tests.mail.outlook import compound_file, message
from tests.paths import MAIL

LINK = "https://pampa-my.sharepoint.example/:x:/g/abc"


def with_file(name, content):
    return bytes(write_mail(PAMPA, "Pedido", "Segue.", files=[(name, content)]))


def with_link(link):
    return bytes(write_mail(PAMPA, "Pedido", f"Segue o formulário: {link}"))


UNOPENED = {
    "link": ((MAIL / "cloud-link-request.eml").read_bytes(), "não abrimos links", "un enlace"),
    "Drive": (with_link("https://drive.google.example/file/d/1"), "abrimos links", "un enlace"),
    "wrapped link": (
        with_link(f"https://safelinks.gateway.example/?url={quote(LINK, safe='')}"),
        "abrimos links",
        "un enlace",
    ),
    "RAR": ((MAIL / "rar-called-picture.eml").read_bytes(), "compactado RAR", "comprimido"),
    "7z": (with_file("anexo", b"7z\xbc\xaf\x27\x1c" + bytes(99)), "compactado 7z", "comprimido"),
    "broken .msg": (with_file("pedido.msg", bytes(999)), "Outlook (.msg)", "mensaje de Outlook"),
}


@pytest.mark.parametrize("what", UNOPENED)
def test_what_cannot_be_opened_is_named_to_the_sender_and_is_a_question_for_staff(office, what):
    raw, to_them, to_staff = UNOPENED[what]
    sent = office.drop(raw).run()
    answer, question = sent.the("acknowledgement"), sent.the("staff-decision")
    assert to_them in answer.text
    assert "PDF" not in answer.text.partition("Atenciosamente")[0].replace("anexo em PDF", "")
    assert any(name.endswith(".xlsx") for name in answer.files)
    assert to_staff in question.message["Subject"]
    assert "1 de abril de 2026" in question.text
    office.on(2).receive(PAMPA, "Re:", files=[their_form()], answering=answer)
    assert office.fates() == [CASE, CASE]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (("message.rpmsg", b"\x76\xe8\x04\x60\xc4\x11\xe3\x86" + bytes(99)), "sem proteção"),
        (("encrypted.asc", b"-----BEGIN PGP MESSAGE-----\n"), "sem proteção"),
        (sample("label-called-password.xlsx"), "rótulo de confidencialidade"),
    ],
)
def test_a_protected_file_is_returned_for_what_it_is(office, file, words):
    returned = office.drop(with_file(*file)).run().the("return")
    assert words in returned.text
    assert "senha" not in returned.text


def test_a_link_beside_an_agreement_may_hold_conditions(office):
    office.receive(PAMPA, "Re:", f"DE ACORDO\n{LINK}", answering=office.our_request())
    assert office.states() == ["acknowledged"]


def test_a_link_to_a_home_page_is_no_file():
    assert parse(with_link("https://www.pampa.example/sobre")).links == ()


def test_a_request_with_its_file_forgotten_is_a_question_with_its_deadline(office):
    (told,) = office.receive(PAMPA, "Coordenação UGA01", "Segue o formulário.")
    assert "Puede ser una solicitud" in told.text
    assert "12 de marzo de 2026" in told.text


def test_a_form_in_an_outlook_message_is_read(office):
    inner = message(PAMPA, "Pedido", "Segue.", [their_form()])
    outer = compound_file(message("ana@pampa.example", "ENC: Pedido", "", [("Pedido", inner)]))
    office.drop(with_file("pedido.msg", outer)).run()
    assert office.json("cases")[0]["stations"] == ["UGA01"]


def test_so_is_one_that_a_sloppy_writer_put_beside_the_messages_own_streams(office):
    assert "return" not in office.drop((MAIL / "msg-called-picture.eml").read_bytes()).run().kinds
    assert office.json("cases")[0]["stations"]


def test_an_outlook_message_that_staff_forward_counts_from_its_own_date(office):
    sent_at = int((START + timedelta(hours=13)).timestamp())  # 23:00 here, and 3 March in UTC
    file = compound_file(message(PAMPA, "Pedido", "Segue.", [their_form()], sent_at))
    office.on(25).receive(STAFF, "Mirá esto", files=[("Pedido.msg", file)])
    assert office.due() == 30


def test_no_damage_to_an_outlook_message_makes_the_parser_raise_or_lose_the_file():
    whole, chance = (
        compound_file(message(PAMPA, "Pedido", "Segue.", [their_form()])),
        random.Random(5),
    )
    for _ in range(200):
        damaged = bytearray(whole)
        for _ in range(6):
            at = chance.choice([chance.randrange(8, 100), -chance.randrange(1, 2500)])
            damaged[at] = chance.randrange(256)
        mail = parse(with_file("pedido.msg", bytes(damaged)))
        assert mail.attachments or mail.enclosed_text or mail.excess
