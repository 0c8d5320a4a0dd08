"""The shortcuts hide nothing from a test that looks."""

import io

import pytest
from pypdf import PdfReader

from tests.desks import PAMPA
from tests.paths import FORMS
from tests.shortcuts import printed


def the_pdf(mail):
    return next(content for name, content in mail.files.items() if name.endswith(".pdf"))


def test_a_pdf_that_was_put_off_is_printed_with_its_map(office):
    office.do("stations", "import", FORMS / "register-es.xlsx")
    sent = office.their_request()
    assert the_pdf(sent.the("acknowledgement")) != the_pdf(sent.the("start-notice"))
    pages = PdfReader(io.BytesIO(printed(the_pdf(sent.the("staff-decision"))))).pages
    assert any(page.images for page in pages)


@pytest.mark.no_shortcuts
def test_without_shortcuts_the_mail_itself_has_the_pdf(office):
    letter = office.receive(PAMPA, "Pedido", files=[("a.xlsx", b"?")])
    assert PdfReader(io.BytesIO(the_pdf(letter.the("return")))).pages
