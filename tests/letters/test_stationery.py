"""The PDF itself, a desk's own letterhead and templates, and what happens when they are broken."""

import io
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from PIL import Image
from pypdf import PdfReader

from bot.letters import Renderer
from bot.letters.specimens import try_stationery
from tests.letters.shelf import OFFICE, office_with, pdf_of, printed, written
from tests.procedure.paper import form, incoming, outgoing
from tests.samples import sector

MARKUP = '<img src="x"><b>{{ 7*7 }}</b>{% raw %}&amp;'


def acknowledgement(office=OFFICE):
    return written(incoming(), "acknowledgement", office)


def override(folder, name, text):
    path = folder / "templates" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return office_with(folder)


def test_a_letter_is_a_pdf_a_on_a4_in_the_shipped_fonts():
    pdf = pdf_of(acknowledgement())
    (page,) = pdf.pages
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert (pdf.xmp_metadata.pdfaid_part, pdf.xmp_metadata.pdfaid_conformance) == ("2", "B")
    for font in page["/Resources"]["/Font"].values():
        (glyphs,) = font["/DescendantFonts"]
        assert "+Letters" in glyphs["/BaseFont"]
        assert "/FontFile2" in glyphs["/FontDescriptor"]


def test_only_a_rehearsal_is_watermarked():
    rehearsed = acknowledgement(office_with(desk={"rehearsal": True}))
    assert "SIMULAÇÃO" in printed(rehearsed)
    assert "SIMULAÇÃO" in rehearsed.text
    assert "SIMULAÇÃO" not in printed(acknowledgement())


def test_the_letterhead_logo_and_signer_are_settings(tmp_path):
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "logo.png")
    stationery = {"letterhead": ("Av. Costanera 100",), "logo": "logo.png", "signer": "Apoderado"}
    letter = acknowledgement(office_with(tmp_path, letters=stationery))
    assert "Av. Costanera 100" in printed(letter)
    assert "Apoderado" in printed(letter)
    assert len(pdf_of(letter).pages[0].images) == 1


@pytest.mark.parametrize("content", [None, b"not a picture", b"\x89PNG cut short"])
def test_a_bad_logo_is_reported_and_the_letter_leaves(tmp_path, content):
    if content:
        (tmp_path / "logo.png").write_bytes(content)
    office = office_with(tmp_path, letters={"logo": "logo.png"})
    assert "1º de abril de 2026" in printed(acknowledgement(office))
    (fault,) = try_stationery(office)
    assert "logo.png" in fault


def test_a_desk_overrides_a_template_and_a_single_phrase(tmp_path):
    override(tmp_path, "pt/letters.toml", 'farewell = "Cordialmente,"')
    text = "<p>Recebido. Até {{ letter.last_day | long_date }}.</p>"
    letter = acknowledgement(override(tmp_path, "pt/letters/acknowledgement.html", text))
    assert "Recebido. Até 1º de abril de 2026. Cordialmente," in printed(letter)
    assert letter.faults == ()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pt/letters/acknowledgement.html", "{% if %}"),
        ("pt/letters/acknowledgement.html", "{{ letter.misspelt }}"),
        ("shared/page.css", "{{ nothing }}"),
        ("pt/letters.toml", "farewell = "),
    ],
)
def test_a_broken_override_is_named_and_the_shipped_letter_leaves(tmp_path, name, text):
    letter = acknowledgement(override(tmp_path, name, text))
    assert letter.text == acknowledgement().text
    (fault,) = letter.faults
    assert name in fault


def test_an_opposition_leaves_even_when_its_study_is_lost():
    paper = incoming(verdict=None)
    paper.study("conflict", report="lost")
    paper.order("oppose")
    letter = written(paper, "opposition", load={}.__getitem__)
    assert "apresenta oposição" in printed(letter)
    assert "anexo" not in letter.text
    assert letter.faults == ("Written without the study: KeyError: 'lost'",)


def test_an_opposition_keeps_its_grounds_when_its_annex_fails(monkeypatch):
    monkeypatch.setattr("bot.letters.annex.annex_html", lambda *_: 1 / 0)
    paper = incoming(verdict=None)
    paper.study("conflict", report="study")
    paper.order("oppose")
    letter = written(paper, "opposition")
    assert "Interferência cocanal" in printed(letter)
    assert "anexo" not in letter.text
    assert len(letter.faults) == 1


def test_what_a_sender_wrote_stays_text():
    paper = incoming(form(sector(SIG=MARKUP, LOC=MARKUP, NOM=MARKUP)))
    paper.hear("other", MARKUP, their_ref="X-1\r\nBcc: someone@else.example")
    paper.order("oppose", MARKUP)
    for kind in ("acknowledgement", "start-notice", "staff-decision", "opposition"):
        letter = written(paper, kind)
        assert MARKUP in letter.text
        assert not any(tag in letter.html for tag in ("<img", "<b>{{"))
        assert "\n" not in letter.subject
    assert MARKUP in printed(written(paper, "acknowledgement"))
    assert MARKUP in printed(written(outgoing(form(sector(LOC=MARKUP))), "request"))


def test_a_pdf_fetches_nothing_from_disk_or_the_network(tmp_path):
    requests = []

    class Witness(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    picture, secret = tmp_path / "picture.png", tmp_path / "secret.txt"
    Image.new("RGB", (9, 9)).save(picture)
    secret.write_text("secret")
    with HTTPServer(("127.0.0.1", 0), Witness) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        content = Renderer(OFFICE, "es").pdf(
            f'<link rel="stylesheet" href="{url}"><link rel="attachment" href="{secret.as_uri()}">'
            f'<img src="{url}"><img src="{picture.as_uri()}">'
        )
        server.shutdown()
    pdf = PdfReader(io.BytesIO(content))
    assert (requests, list(pdf.pages[0].images), dict(pdf.attachments)) == ([], [], {})


def test_a_line_that_only_just_fits_leaves_no_word_alone():
    words = "hasta que se llegue a un acuerdo el"
    paragraphs = (
        f'<p style="width: {px}px">{words} <b>20 de marzo</b></p>' for px in range(195, 225)
    )
    pdf = PdfReader(io.BytesIO(Renderer(OFFICE, "es").pdf("".join(paragraphs))))
    lines = [line for page in pdf.pages for line in page.extract_text().splitlines()]
    assert "hasta" not in lines


def test_a_picture_in_a_letter_asks_for_no_interpolation_which_pdf_a_forbids(tmp_path):
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "logo.png")
    letter = acknowledgement(office_with(tmp_path, letters={"logo": "logo.png"}))
    (image,) = pdf_of(letter).pages[0].images
    assert image.indirect_reference.get_object().get("/Interpolate").value is False
