"""Mail that belongs to no case."""

import io
from datetime import date

import pytest
from pypdf import PdfReader

import forms
import templates
from bot import letters
from bot.letters.contents import Enclosure, ForReview, HeldMail
from bot.letters.parts.commands import ButtonCommand
from bot.procedure import Refused
from bot.procedure.held_mail import Hold
from bot.study import Screening, Study
from config.rulebook import default_rulebook
from tests.letters.shelf import OFFICE, commands, printed, stored
from tests.paths import FORMS
from tests.procedure.paper import CHACO, PAMPA, START, form, incoming, outgoing
from tests.samples import sector


def status(name, *papers):
    return letters.write_status(OFFICE, "es", name, [each.summary for each in papers], START).text


def test_help_encloses_a_blank_form():
    (blank,) = letters.write_help(OFFICE, "pt").enclosures
    assert blank.name == "formulario-em-branco.xlsx"
    assert forms.read_form([(blank.name, blank.content)], default_rulebook()).status == "absent"


def test_an_operator_learns_neither_our_verdict_nor_our_shorter_date():
    text = status(PAMPA.name, incoming(form(sector(A="MOD"))))
    assert "RIB-2026-0001: En estudio" in text
    assert "1 de abril de 2026" in text
    assert not any(word in text for word in ("17 de marzo", "conflicto", "decisión"))


def test_an_operator_learns_nothing_of_another_s_consultation():
    paper = outgoing(asking=(PAMPA, CHACO))
    paper.hear("opposition", party=PAMPA)
    text = status(CHACO.name, paper)
    assert "Esperamos su acuse de recibo a más tardar el 12 de marzo de 2026." in text
    assert not any(word in text for word in ("Pampa", "oposición"))
    assert "No hay expedientes" in status(CHACO.name, incoming())


def test_staff_are_told_of_open_cases_only():
    paper = incoming()
    assert "Pendiente de decisión" in status(None, paper)
    paper.order("agree")
    assert "RIB-2026-0001" not in status(None, paper)


@pytest.mark.parametrize(
    ("name", "said", "enclosed"),
    [("request-pt.xlsx", "POT 28,5 dBW", 0), ("incomplete-pt.xlsx", "D22", 1)],
)
def test_a_verification_says_that_no_case_was_opened(name, said, enclosed):
    files = [(name, (FORMS / name).read_bytes())]
    mail = letters.write_verification(
        OFFICE, "pt", forms.read_form(files, default_rulebook()), files
    )
    assert "nenhum processo foi aberto e nenhum prazo está correndo" in mail.text
    assert said in " ".join(mail.text.split())
    assert len(mail.enclosures) == enclosed


def test_a_flood_of_held_mail_is_one_short_summary_with_the_form_first():
    junk = [
        HeldMail(n, "a@b.example", "x" * 999, START, Hold.UNPLACED, "k", False) for n in range(500)
    ]
    request = HeldMail(
        900, "c@d.example", "", START, Hold.STRANGER, "key", True, "Nova", date(2026, 3, 12)
    )
    mail = letters.write_held_mail(OFFICE, [*junk, request], is_reminder=True)
    assert mail.subject == "Recordatorio: 501 correos retenidos (1 posible solicitud)"
    assert commands(mail)[:3] == [
        ButtonCommand(verb, "key", mail=900) for verb in ("admit", "assign", "discard")
    ]
    assert "12 de marzo de 2026" in mail.text
    assert len(mail.html) < 30_000


def test_letters_in_review_come_by_urgency_with_their_pdfs():
    pdf = Enclosure("nota-2.pdf", b"%PDF", "application/pdf")
    waiting = [
        ForReview(1, "Conclusión", PAMPA.email, None, "one", None),
        ForReview(2, "Oposición", PAMPA.email, date(2026, 4, 1), "two", pdf),
    ]
    mail = letters.write_review(OFFICE, waiting)
    assert commands(mail) == [
        ButtonCommand("release", "two", letter=2),
        ButtonCommand("reject", "two", letter=2),
        ButtonCommand("release", "one", letter=1),
        ButtonCommand("reject", "one", letter=1),
    ]
    assert "1 de abril de 2026" in mail.text
    assert mail.enclosures == (pdf,)


@pytest.mark.parametrize("verb", ["agree", "classify", "note", "send", "keywords", "no.such-verb"])
def test_a_refusal_gives_its_reason_whatever_the_verb(verb):
    mail = letters.write_command_result(
        OFFICE, "RIB-2026-0001", verb, Refused("concluded", day=START)
    )
    assert mail.subject == "[RIB-2026-0001] Orden rechazada"
    assert templates.phrase("es", "refusals", "concluded", day=START) in mail.text


def test_the_request_for_ratification_encloses_the_list():
    letter = letters.write_ratification_request(OFFICE, [sector()], "0003/2026", START)
    assert "numeral 4.7.1.2" in printed(letter)
    files = [(file.name, file.content) for file in letter.enclosures]
    assert forms.read_form(files, default_rulebook()).sectors == (sector(),)


@pytest.mark.parametrize(
    ("model", "title"), [(Study, "Estudio de interferencia"), (Screening, "línea de frontera")]
)
def test_a_result_is_printed_alone_on_the_letterhead(model, title):
    result = model.model_validate_json(stored(model.__name__.lower()))
    page = PdfReader(io.BytesIO(letters.write_annex(OFFICE, result, "es"))).pages[0].extract_text()
    assert "Ribera Móvil S.A." in page
    assert title in page
