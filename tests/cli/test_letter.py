import pytest
import typer
from pypdf import PdfReader
from typer.testing import CliRunner

from bot.cli.letter import letter
from config.model import UserError

DESK = """
[desk]
operator = "Oriental S.A."
country = "URG"
prefix = "ORI"
address = "coordinacion@oriental.example"
staff = ["espectro@oriental.example"]

[administration]
email = ["frontera@administracion.example"]

[letters]
city = "Rivera"
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COORDBOT_DESK", raising=False)


def preview(*arguments):
    app = typer.Typer()
    app.command()(letter)
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_without_a_name_it_lists_the_letters():
    assert {"request", "opposition:late", "staff-alert:bounced"} <= set(preview().stdout.split())


def test_without_a_desk_it_writes_the_pdf_and_both_bodies(tmp_path):
    assert "Acuse de recibo" in preview("acknowledgement", "--language", "es").stdout
    suffixes = {path.suffix for path in (tmp_path / "preview").iterdir()}
    assert suffixes == {".pdf", ".html", ".txt"}


def test_with_a_desk_it_uses_the_desk_s_stationery(tmp_path):
    (tmp_path / "desk.toml").write_text(DESK)
    preview("silence-notice", "--out", "notice.pdf")
    page = PdfReader(tmp_path / "notice.pdf").pages[0].extract_text()
    assert all(words in page for words in ("Oriental S.A.", "Rivera, 21 de marzo", "URSEC"))


def test_a_fault_of_the_stationery_fails_the_command(tmp_path):
    (tmp_path / "desk.toml").write_text(f'{DESK}logo = "missing.png"')
    with pytest.raises(UserError, match=r"missing\.png"):
        preview("reminder")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["staff-reminder"], "try staff-reminder:decide"),
        (["poem"], "`coordbot letter` lists them"),
        (["status", "--out", "status.pdf"], "no PDF"),
    ],
)
def test_a_mistake_gets_a_hint(arguments, message):
    with pytest.raises(UserError, match=message):
        preview(*arguments)
