"""What other operators and our administration read. Day 0 is 2 March 2026."""

import pytest

import forms
from bot.mail.replies.keywords import read_keyword
from bot.procedure.facts import LetterBounced
from bot.procedure.submission import StoredFile, Submission
from bot.procedure.terms import Direction
from config.rulebook import default_rulebook
from forms.form import Form, Problem
from tests.letters.shelf import CAST, mailtos, printed, written
from tests.paths import FORMS
from tests.procedure.paper import CHACO, PAMPA, Paper, form, incoming, outgoing, stations
from tests.samples import sector

MSI = b"NAME panel\nGAIN 15 dBd\n" + b"".join(
    f"{plane} 360\n".encode() + b"".join(b"%d 0\n" % angle for angle in range(360))
    for plane in ("HORIZONTAL", "VERTICAL")
)


def submitted(files):
    stored = tuple(StoredFile(name=name, sha256=name) for name in files)
    return Submission(form=forms.read_form(list(files.items()), default_rulebook()), files=stored)


def names(rendered):
    return [file.name for file in rendered.enclosures]


def in_conflict():
    paper = incoming(CAST.form(is_ours=False), verdict=None)
    paper.study("conflict", report="study")
    return paper


def test_each_reader_is_written_to_in_their_own_language():
    paper = outgoing(asking=(PAMPA, CHACO))
    to_chaco = written(paper, "request")
    assert (to_chaco.language, written(paper, "start-notice").language) == ("es", "es")
    assert "Pampa" not in printed(to_chaco).partition("ANEXO")[0]
    assert written(incoming(), "acknowledgement").language == "pt"


def test_the_acknowledgement_gives_its_dates_and_the_values_as_understood():
    paper = Paper(Direction.INCOMING)
    paper.receive(their_ref="PAM-2026-0009")
    letter = written(paper, "acknowledgement")
    assert letter.subject == "[RIB-2026-0001] Confirmação de recebimento (sua ref. PAM-2026-0009)"
    assert names(letter) == ["carta-0007-2026.pdf"]
    page = printed(letter)
    assert "Paso de los Libres, 2 de março de 2026." in page
    assert "até 1º de abril de 2026 (item 4.4.6)" in page
    for value in ("UGA01", "29°45'17\" S", "28,5", "1975-1990", "BSIC 21", "Gerência de Espectro"):
        assert value in page


def test_the_shorter_of_two_periods_is_never_quoted_to_others():
    paper = incoming(form(sector(A="MOD")), verdict="unknown")
    paper.run_until(13)
    for kind in ("acknowledgement", "start-notice", "reservation"):
        page = printed(written(paper, kind))
        assert "de abril de 2026" in page
        assert "17 de mar" not in page
        assert "4.4.7" not in page


def test_a_request_for_seven_stations_gives_ten_days_and_then_forty_five():
    text = written(outgoing(stations(7)), "request").text
    assert "até 12 de março de 2026" in text
    assert "45 dias corridos" in text


def test_another_desk_reads_our_enclosures_back_as_the_same_form():
    sectors = [sector(DIAG="panel.msi"), sector(ACU=100, CC=(740, 741, 742))]
    files = {
        "internal.xlsx": forms.write_form(sectors, "es", {"Notas": ["do not send", ""]}),
        "panel.msi": MSI,
        "K742215.pdf": b"%PDF-1.4 a data sheet",
        "nota interna.pdf": b"%PDF-1.4 a memo",
        "budget.docx": b"PK\x03\x04",
    }
    ours = submitted(files)
    letter = written(outgoing(ours), "request", load=files.__getitem__)
    assert names(letter)[1:] == ["formulario-RIB-2026-0001.xlsx", "panel.msi", "K742215.pdf"]
    theirs = submitted({file.name: file.content for file in letter.enclosures})
    assert theirs.is_complete
    assert theirs.sectors == ours.sectors
    assert theirs.sectors[0].pattern_file == "panel.msi"


def test_fixed_access_goes_to_the_administration_and_not_to_the_operator():
    paper = outgoing(form(sector(), sector(SUB=(1910, 1920), PC="DECT", SIG="WLL7")))
    assert "WLL7" not in printed(written(paper, "request"))
    referral = printed(written(paper, "referral"))
    assert "WLL7" in referral
    assert "UGA01" not in referral


@pytest.mark.parametrize("operator", [PAMPA, CHACO])
def test_each_answer_button_writes_a_keyword_that_the_desk_reads(operator):
    buttons = mailtos(written(outgoing(asking=(operator,)), "request"))
    assert all("RIB-2026-0001" in subject for subject, _ in buttons)
    read = [read_keyword(body).keyword for _, body in buttons]
    assert read == ["acknowledge", "agree", "oppose", "incomplete"]


def test_a_complaint_is_urgent_and_cites_the_duty_to_switch_off():
    letter = written(outgoing(form(sector(A="EXI"))), "request")
    assert letter.subject.startswith("URGENTE")
    assert "5.6.4.1" in printed(letter)


def test_a_return_names_every_bad_cell_and_encloses_the_marked_copy():
    files = {"pedido.xlsx": (FORMS / "incomplete-pt.xlsx").read_bytes()}
    theirs = submitted(files)
    letter = written(incoming(theirs, verdict=None), "return", load=files.__getitem__)
    cells = [problem.cell for problem in theirs.form.errors]
    assert len(cells) == 3
    assert all(cell in letter.text and cell in printed(letter) for cell in cells)
    assert names(letter)[1:] == ["pedido.xlsx"]


def test_an_unreadable_form_is_returned_with_a_blank_one():
    unreadable = Form(status="unreadable", problems=(Problem(code="too-complex"),))
    letter = written(incoming(Submission(form=unreadable), verdict=None), "return")
    assert names(letter)[1:] == ["formulario-em-branco.xlsx"]
    assert "formulário em branco" in letter.text


def test_an_opposition_has_its_grounds_its_cure_and_only_the_stations_in_conflict():
    paper = in_conflict()
    paper.on(3).order("oppose")
    page = printed(written(paper, "opposition"))
    assert "até 20 de março de 2026 (15 dias corridos, item 4.4.8)" in page
    assert "Interferência cocanal em PDL01-A" in page
    assert "sofreriam interferência das nossas" in page
    assert "Segundo nosso estudo, os conflitos seriam resolvidos" in page
    assert "Estudo de interferência" in page
    assert "PDL01-B" not in page


def test_staffs_own_grounds_follow_the_studys():
    paper = in_conflict()
    paper.order("oppose", "Medimos -71 dBm en la costanera.")
    text = written(paper, "opposition").text
    assert text.index("estudo técnico") < text.index("Medimos -71 dBm")


def test_an_opposition_without_a_conflict_shows_no_study_and_reserves_its_grounds():
    paper = incoming(verdict=None)
    paper.study("clear", report="study")
    paper.order("oppose")
    page = printed(written(paper, "opposition"))
    assert "complementar a fundamentação técnica" in page
    assert "PDL01" not in page


def test_an_agreement_records_the_harm_that_we_would_do_and_not_that_which_we_accept():
    paper = in_conflict()
    paper.order("agree", "Tilt mínimo de 6°.")
    text = written(paper, "agreement").text
    assert "| Tilt mínimo de 6°." in text
    assert "Interferência cocanal em UGA01-A" in text
    assert "Interferência cocanal em PDL01-A" not in text


def test_the_notice_of_silence_stands_alone():
    paper = outgoing()
    paper.run_until(19)
    page = printed(written(paper, "silence-notice"))
    assert (
        "El 2 de marzo de 2026, Ribera Móvil S.A. solicitó a Pampa Celular Ltda. (Brasil)" in page
    )
    assert "reiteramos el pedido el 13 de marzo de 2026" in page
    assert "venció el 20 de marzo de 2026" in page
    assert page.count("a coordenacao@pampa.example; identificador <m>") == 2


def test_the_result_shows_the_first_project_and_the_last_and_how_each_consultation_ended():
    paper = outgoing(asking=(PAMPA, CHACO))
    paper.receive(form(sector(POT=21.5)))
    paper.study("unknown", raised=True, affected=(PAMPA, CHACO))
    paper.hear("agreement", "Solo el canal 740.", is_certain=True)
    paper.run_until(19)
    page = printed(written(paper, "result-notice"))
    assert "Pampa Celular Ltda.: acuerdo expreso del 2 de marzo de 2026, con las siguientes" in page
    assert "(en su idioma original): Solo el canal 740." in page
    assert "Chaco Móvil S.A.: sin respuesta" in page
    first, final = page.split("Proyecto inicial")[1].split("Proyecto final")
    assert ("28,5" in first, "21,5" in final) == (True, True)
    assert "canal 740" not in printed(written(paper, "closing")), "that is not Chaco's business"


def test_a_letter_sent_again_after_a_bounce_counts_its_days_from_its_new_date():
    paper = outgoing()
    paper.run_until(11)
    paper.happen(LetterBounced(entry=paper.letter("reiteration").entry))
    paper.on(14).order("resend")
    assert "até 23 de março de 2026" in written(paper, "reiteration").text


def test_a_very_long_list_is_cut_short_and_enclosed_whole():
    letter = written(incoming(stations(125)), "start-notice")
    workbook = letter.enclosures[1]
    assert len(forms.read_table(workbook.name, workbook.content)) == 125
    assert "125 estaciones" in letter.text
