"""The console in Chromium, in both languages. Axe checks each page that a story passes through."""

import re
import shutil
import subprocess
import threading
from contextlib import contextmanager

import pytest
import uvicorn

from bot.web.application import listen
from tests.web.console import app_for, code_in

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser
        browser.close()


@contextmanager
def served(desk):
    server = uvicorn.Server(uvicorn.Config(app_for(desk), log_level="warning"))
    with listen("127.0.0.1", 0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


class Officer:
    """A person who finds things by their names. Each name is given in Spanish and Portuguese."""

    def __init__(self, page, side):
        self.page, self.side, self.faults = page, side, []
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("console", lambda said: "Policy" in said.text and self.faults.append(said.text))

    def check(self):
        from axe_playwright_python.sync_playwright import Axe

        self.page.wait_for_load_state()
        found = Axe().run(self.page, options={"preload": False, "resultTypes": ["violations"]})
        grave = [v for v in found.response["violations"] if v["impact"] in ("serious", "critical")]
        assert not grave, found.generate_report()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert self.faults == []

    def press(self, spanish, portuguese=None):
        name = self.side.pick(spanish, portuguese or spanish)
        link, button = (self.page.get_by_role(r, name=name, exact=True) for r in ("link", "button"))
        self.check()
        with self.page.expect_navigation():
            link.or_(button).first.click()

    def field(self, spanish, portuguese=None):
        return self.page.get_by_label(self.side.pick(spanish, portuguese or spanish))

    def upload(self, label, file):
        name, content = file
        self.field(*label).set_input_files({"name": name, "mimeType": "", "buffer": content})

    def sees(self, spanish, portuguese=None):
        text = self.side.pick(spanish, portuguese or spanish)
        self.page.get_by_text(text).first.wait_for()


@pytest.fixture
def officer(chromium, side):
    """Signed in with the mailed code: at a desk in Spanish, and on a phone in Portuguese."""
    size = {"width": side.pick(1200, 375), "height": 800}
    with (
        side.open() as desk,
        served(desk) as url,
        chromium.new_context(base_url=url, viewport=size) as tab,
    ):
        officer = Officer(tab.new_page(), side)
        officer.page.goto("/")
        officer.field("Su correo electrónico", "Seu e-mail").fill(side.staff)
        officer.press("Enviarme un código", "Enviar um código")
        officer.field("Código").fill(code_in(side.run().the("sign-in")))
        officer.press("Ingresar", "Entrar")
        yield officer
        officer.check()


def test_opposing_with_a_preview(officer, side):
    side.has_a_station_in_the_way()
    side.is_asked()
    officer.page.reload()
    officer.press(side.ref)
    officer.press("Ver el estudio", "Ver o estudo")
    whole = officer.page.locator("svg").get_attribute("viewBox")
    officer.field("Acercar", "Aproximar").click()
    assert officer.page.locator("svg").get_attribute("viewBox") != whole
    officer.press(side.ref)
    officer.press("Oponerse", "Opor-se")
    officer.field("Texto para la nota", "Texto para a carta").fill("Medido: -71 dBm.")
    officer.press("Continuar")
    officer.sees("Medido: -71 dBm.")
    assert side.run() == []
    officer.press("Enviar")
    officer.sees("Con oposición", "Com oposição")
    assert "Medido: -71 dBm." in side.run().the("opposition").text


def test_adopting_a_case_and_assigning_held_mail_to_it(officer, side):
    officer.press("Expedientes", "Processos")
    officer.press("Incorporar un trámite en curso", "Incorporar um processo em andamento")
    officer.upload(("Formulario", "Formulário"), side.form(ours=True))
    officer.field(side.their_name).check()
    officer.field("Fecha de la solicitud", "Data da solicitação").fill("2026-02-20")
    officer.field("Fecha del acuse", "Data da confirmação").fill("2026-02-23")
    officer.press("Incorporar un trámite en curso", "Incorporar um processo em andamento")
    assert side.run().to(side.them) == []
    assert side.due() == 23  # 30 days from 23 February

    side.receive("ingeniera@particular.example", "Sobre su pedido", "No estamos de acuerdo.")
    officer.press("Correo recibido", "E-mails recebidos")
    officer.press("Sobre su pedido")
    officer.press("Asignar a un expediente", "Atribuir a um processo")
    officer.field("Expedientes", "Processos").fill(side.ref.lower())
    officer.field("Qué es", "O que é").select_option("opposition")
    officer.press("Continuar")
    officer.sees(side.administration)
    officer.press("Enviar")
    side.run()
    assert (side.states(), side.held()) == (["opposed"], [])


def test_importing_a_register_and_auditing_it(officer, side):
    officer.press("Estaciones", "Estações")
    officer.press("Importar estaciones", "Importar estações")
    officer.upload(("Tablas", "Tabelas"), side.form(1, 2, ours=True))
    officer.press("Importar estaciones", "Importar estações")
    officer.sees("todavía no cambió", "ainda não foi alterado")
    assert side.register() == {}
    officer.press("Confirmar la importación", "Confirmar a importação")
    officer.sees("quedó actualizado", "foi atualizado")
    assert sorted(side.register()) == [f"{side.our_sites}01", f"{side.our_sites}02"]
    officer.press("Auditar")
    officer.sees("Falta coordinar", "Falta coordenar")
    officer.press("Estaciones", "Estações")


def test_the_command_serves_on_loopback_and_works_without_script(chromium, office):
    with office.spawn("web", "--port", 0, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", server.stderr.readline())[0]
            with chromium.new_context(java_script_enabled=False) as tab:
                page = tab.new_page()
                page.goto(url)
                page.get_by_role("button", name="Português").click()
                page.get_by_label("Seu e-mail").wait_for()
                assert page.title() == "Entrar · Ribera Móvil S.A."
        finally:
            server.terminate()
