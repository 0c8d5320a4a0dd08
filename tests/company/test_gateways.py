import pytest

from bot.mail import parse
from tests.desks import PAMPA, STAFF, our_form, write_mail

BANNERS = (
    "ATENCIÓN: Este correo proviene de fuera de la organización. No haga clic en enlaces.",
    "CUIDADO: Este e-mail é de origem externa. Não clique em links nem abra anexos.",
    "CAUTION: This email originated from outside of the organization. Do not click links.",
)
DISCLAIMERS = (
    "AVISO LEGAL: Este mensaje es confidencial y solo para su destinatario.",
    "________\nEsta mensagem pode conter informação sigilosa.\nSe não for o destinatário, apague.",
    "The information contained in this e-mail is intended only for its addressee.",
)


@pytest.mark.parametrize(
    "subject",
    [
        "[EXTERNO] VERIFICAR",
        "RE: [EXTERNO] VERIFICAR",
        "VERIFICAR [External Email]",
        "[ATENÇÃO: E-MAIL EXTERNO] Verificar",
        "***Posible SPAM*** EXT: VERIFICAR",
        "[Ribera-Seguro 7] VERIFICAR",
    ],
)
def test_staffs_draft_under_a_tag_is_only_checked(office, subject):
    sent = office.receive(STAFF, subject, BANNERS[0], files=[our_form()])
    assert (sent.kinds, office.fates()) == (["verification"], ["enquiry"])


@pytest.mark.parametrize(("banner", "disclaimer"), [*zip(BANNERS, DISCLAIMERS, strict=True)])
def test_an_answer_is_read_without_what_gateways_add(office, banner, disclaimer):
    request = office.our_request()
    subject = f"RE: [EXTERNAL] {request.message['Subject']}"
    mail = write_mail(PAMPA, subject, f"{banner}\n\nDE ACORDO\n\n{disclaimer}", answering=request)
    parsed = parse(bytes(mail))
    assert (parsed.text, parsed.subject) == ("DE ACORDO", f"RE: {request.message['Subject']}")
    office.drop(mail).run()
    assert office.states() == ["agreed"]


@pytest.mark.parametrize(
    "subject", ["[RIB-2026-0001] Oposición (antena externa)", "Interferencia externa: UGA01"]
)
def test_a_persons_brackets_are_no_tag(subject):
    assert parse(bytes(write_mail(PAMPA, subject))).subject == subject
