"""A dossier is for the other side to read: it holds the evidence, and nothing of the house."""

import hashlib
import json
import re
import shutil
import subprocess
from dataclasses import replace
from datetime import UTC, datetime, time

import pytest

from bot.letters.dossier import ExchangedMail, write_dossier
from bot.procedure import Context, Order, Origin, Verb, decide
from bot.procedure.facts import LetterBounced
from bot.procedure.submission import StoredFile
from bot.procedure.terms import Direction, Word
from bot.study import Note, screen
from tests.letters.test_digest import office, pdf_text
from tests.procedure.paper import Paper, form, incoming, outgoing
from tests.samples import sector
from tests.study.sites import FLAT, LIBRES, RULES, argentine, away, brazilian, studied

THEIR_FORM = b"their workbook"


class Store(dict):
    def keep(self, content):
        checksum = hashlib.sha256(content).hexdigest()
        self[checksum] = content
        return checksum

    def form(self, name, content, *sectors):
        file = StoredFile(name=name, sha256=self.keep(content))
        return form(*sectors).model_copy(update={"files": (file,)})


def mail(paper, direction, entry, *attachments):
    moment = datetime.combine(paper.history[entry - 1].on, time(13, entry), UTC)
    return ExchangedMail(direction, moment, f"Subject: {entry}\r\n".encode(), [entry], attachments)


def our_mails(paper, *attachments):
    return [
        mail(paper, "sent", n, (f"{each.letter.kind}.pdf", f"letter {n}".encode()), *attachments)
        for n, each in paper.case.postings.items()
        if each.letter.to != "staff" and each.sent_on
    ]


def export(paper, mails=(), store=None, language=None):
    load = (store or {}).__getitem__
    return write_dossier(office(), paper.history, mails, load, paper.today, language)


def chronology(paper, mails=(), store=None):
    return pdf_text(export(paper, mails, store)["cronologia.pdf"])


def order(paper, actor, evidence, *details, **more):
    origin, context = Origin(paper.today, actor, evidence), Context(paper.today)
    paper.history += decide(paper.history, Order(*details, **more), origin, context)


def dispute(language=None):
    """They ask; we oppose, with a study; nobody yields; our administration is called in."""
    store, paper = Store(), Paper(Direction.INCOMING)
    bystander = argentine(away(LIBRES, 300, 25), SIG="SECRETA9", ACU=300, POT=5)
    study = studied([brazilian()], [argentine(), bystander], draw=True)
    hint = Note(
        code="same-code",
        values={"station": "UGA01", "what": "BSIC 21"},
        private={"other": "SECRETA9"},
    )
    study = study.model_copy(update={"warnings": (hint,)})
    paper.receive(store.form("Formulário.xlsx", THEIR_FORM), their_ref="PAM-2026-0042")
    paper.study("conflict", report=store.keep(study.model_dump_json().encode()))
    paper.on(2).order("note", "No ceder en nada.")
    paper.on(6).order("oppose", "La estación afecta el centro de Paso de los Libres.")
    paper.on(9).hear("other", "Não concordamos com o estudo.")
    paper.on(10).order("classify", word=Word.OTHER)
    paper.run_until(25)
    mails = [
        mail(paper, "received", 2, ("Formulário.xlsx", THEIR_FORM)),
        mail(paper, "received", paper.last_entry("heard"), ("medições.pdf", b"%PDF theirs")),
        *our_mails(paper),
    ]
    return export(paper, mails, store, language)


@pytest.fixture(scope="module")
def files():
    return dispute()


def test_it_holds_every_mail_form_letter_and_study(files):
    assert sorted(files) == [
        "SHA256SUMS",
        "adjuntos/006-medicoes.pdf",
        "correos/001-2026-03-02-recibido.eml",
        "correos/002-2026-03-02-enviado.eml",
        "correos/003-2026-03-02-enviado.eml",
        "correos/004-2026-03-08-enviado.eml",
        "correos/005-2026-03-08-enviado.eml",
        "correos/006-2026-03-11-recibido.eml",
        "correos/007-2026-03-24-enviado.eml",
        "cronologia.pdf",
        "estudios/v1-interferencia.geojson",
        "estudios/v1-interferencia.pdf",
        "formularios/v1-Formulario.xlsx",
        "notas/002-acknowledgement.pdf",
        "notas/003-start-notice.pdf",
        "notas/004-opposition.pdf",
        "notas/005-dispute-notice.pdf",
        "notas/007-intervention-request.pdf",
    ]
    assert files["formularios/v1-Formulario.xlsx"] == THEIR_FORM
    assert files["correos/001-2026-03-02-recibido.eml"] == b"Subject: 2\r\n"


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="sha256sum is not installed")
def test_sha256sum_verifies_every_file_and_notices_a_change(files, tmp_path):
    def check():
        return subprocess.run(["sha256sum", "-c", "SHA256SUMS"], cwd=tmp_path, capture_output=True)

    for path, content in files.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_bytes(content)
    assert (check().returncode, len(check().stdout.splitlines())) == (0, len(files) - 1)
    (tmp_path / "cronologia.pdf").write_bytes(b"forged")
    assert check().returncode == 1


def test_the_chronology_tells_the_case_in_order_in_the_desk_s_time(files):
    story = (
        "PAM-2026-0042",
        "Correo recibido el 02/03/2026 a las 10:02",
        "halló interferencia perjudicial",
        "La estación afecta el centro",
        "Não concordamos com o estudo.",
        "pedido de intervención",
        hashlib.sha256(THEIR_FORM).hexdigest(),
    )
    assert re.search(".*".join(map(re.escape, story)), pdf_text(files["cronologia.pdf"]))


def test_notes_and_letters_to_staff_stay_out(files):
    assert not re.search("No ceder|aviso de que|para decidir", pdf_text(files["cronologia.pdf"]))


def test_a_study_names_only_those_of_our_stations_that_are_in_conflict(files):
    annex = pdf_text(files["estudios/v1-interferencia.pdf"])
    shapes = json.dumps(json.loads(files["estudios/v1-interferencia.geojson"]))
    for text in (annex, shapes):
        assert "PDL01" in text
        assert "SECRETA9" not in text


def test_a_clear_study_does_not_give_away_the_margins_of_our_stations():
    store, paper = Store(), incoming(verdict=None)
    study = studied(
        [brazilian(POT=10, ACU=150)], [argentine(away(LIBRES, 330, 9), POT=10, ACU=150)]
    )
    assert (study.verdict, bool(study.passes)) == ("clear", True)
    paper.study("clear", report=store.keep(study.model_dump_json().encode()))
    annex = pdf_text(export(paper, store=store)["estudios/v1-interferencia.pdf"])
    assert "no prevé interferencia" in annex
    assert not re.search("PDL01|Márgenes", annex)


def test_a_letter_that_left_late_shows_both_days_and_a_stray_mail_has_its_own_line():
    paper = incoming()
    paper.is_posting = False
    paper.order("oppose")
    paper.on(2).post()
    late = replace(
        mail(paper, "sent", len(paper.history)), entries=[paper.letter("opposition").entry]
    )
    stray = replace(late, direction="received", raw=b"stray", entries=[])
    story = r"02/03/2026 \d+ Emisión a Pampa.*04/03/2026 \d+ Envío a Pampa Celular Ltda.: oposición"
    assert re.search(story + ".*Correo enviado.*Correo recibido", chronology(paper, [late, stray]))


def test_staff_s_addresses_and_tokens_stay_out_even_from_what_staff_wrote():
    paper = outgoing()
    words = "Dijo que sí a Espectro@ribera.example [agree key=s3cret]"
    proof = "Acta 12, en poder de ex@ribera.example"
    order(paper, "ex@ribera.example", proof, Verb.RECORD, words, word=Word.AGREEMENT)
    to_staff = paper.letter("staff-alert").entry
    paper.happen(LetterBounced(entry=to_staff, addresses=("jefa@ribera.example",)))
    text = chronology(paper)
    assert "Asentado por el personal" in text
    assert "Constancia: Acta 12" in text
    assert set(re.findall(r"[\w.]+@[\w.]+", text)) == {"coordinacion@ribera.example"}
    assert "s3cret" not in text


def test_a_corrected_entry_stays_in_sight_with_the_reason():
    paper = outgoing()
    paper.on(3).order("record", word=Word.ACKNOWLEDGEMENT)
    paper.on(4).order("correct", "Era de otro expediente.", entry=paper.last_entry("heard"))
    correction = paper.last_entry("corrected")
    text = chronology(paper)
    assert f"acusó recibo. Sin efecto por la corrección de la actuación {correction}." in text
    assert "Era de otro expediente." in text


def test_the_words_of_a_letter_that_never_left_stay_out():
    paper = incoming()
    paper.is_posting = False
    paper.order("oppose", "Un borrador desafortunado.")
    paper.order("correct", entry=paper.last_entry("opposed"))
    assert "desafortunado" not in chronology(paper)


def test_of_our_own_form_it_holds_what_was_sent_and_neither_staff_s_file_nor_a_draft():
    store, paper = Store(), Paper(Direction.OUTGOING)
    paper.receive(store.form("borrador.xlsx", b"draft", sector(SIG="BORRADOR1")))
    paper.study("failed", error="/srv/desk/terrain is missing")
    paper.receive(store.form("interno.xlsx", b"with costs", sector(SIG="PDL01")))
    screening = screen([argentine()], RULES, FLAT, draw=False)
    paper.study("unknown", screening=store.keep(screening.model_dump_json().encode()))
    files = export(paper, our_mails(paper, ("formulário.xlsx", b"as sent")), store, "pt")
    assert [files[path] for path in files if path.startswith("formularios/")] == [b"as sent"]
    assert "estudos/v2-nivel-na-fronteira.pdf" in files
    text = pdf_text(files["cronologia.pdf"])
    assert "versão 2 do nosso formulário" in text
    assert not re.search("BORRADOR1|terrain", text)


def test_a_sender_s_file_names_and_words_are_harmless():
    names = ["../../.bashrc", "..\\CON", "a\nb.PDF", "A b.pdf", "run.exe", "", "é" * 300 + ".csv"]
    attachments = [(name, name.encode() + b".") for name in names]
    paper = outgoing()
    paper.hear("other", '<img src="file:///etc/hostname"> {{ 7*7 }}')
    files = export(paper, [mail(paper, "received", paper.last_entry("heard"), *attachments)])
    paths = [path for path in files if path.startswith("adjuntos/")]
    assert len({path.lower() for path in paths}) == len(names)
    for path in paths:
        assert re.fullmatch(r"adjuntos/001-[\w.-]{0,80}\.(bin|pdf|csv)", path, re.ASCII)
        assert ".." not in path
    assert '<img src="file:///etc/hostname"> {{ 7*7 }}' in pdf_text(files["cronologia.pdf"])


def test_a_stored_file_that_is_missing_stops_the_export():
    with pytest.raises(KeyError):
        export(incoming(Store().form("formulario.xlsx", THEIR_FORM)))
