"""A desk's console, used as by a browser with no script."""

import html
import re
import time
from functools import cache
from itertools import cycle

from fastapi.testclient import TestClient

from bot.app import access
from bot.web.application import create_app
from bot.web.site import Site
from bot.web.visit import SESSION

_TURNS = cycle(range(2))


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def code_in(mail):
    return re.search(r"\b\d{8}\b", mail.text)[0]


@cache
def _app(place):
    return create_app(None)


def app_for(desk):
    """Building the routes takes longer than most tests, so two apps serve the desks in turn."""
    app = _app(next(_TURNS))
    app.state.site = Site(desk)
    return app


class Console:
    def __init__(self, office, desk, app=None, client="127.0.0.1"):
        self.office, self.desk, self.app = office, desk, app or app_for(desk)
        self.browser = TestClient(self.app, "http://127.0.0.1", client=(client, 50000))
        self.staff = desk.settings.desk.staff[0]

    def another_browser(self, client="127.0.0.1"):
        return Console(self.office, self.desk, self.app, client)

    def signed_in(self, address=None):
        self.browser.cookies.set(SESSION, access.open_session(self.desk, address or self.staff))
        return self

    def get(self, path, **options):
        return self.browser.get(path, **options)

    def text(self, path):
        response = self.get(path)
        assert response.status_code == 200, text_of(response)
        return text_of(response)

    def csrf(self):
        return re.search(r'name="csrf" value="(\w+)"', self.get("/no-such-page").text)[1]

    def post(self, path, uploads=(), **fields):
        """Post fields, and files as (field, (name, content)). A job's result is waited for."""
        fields = {"csrf": self.csrf()} | fields
        response = self.browser.post(path, data=fields, files=list(uploads) or None)
        while "Refresh" in response.headers:
            time.sleep(0.05)
            response = self.get(response.url.path)
        return response

    def submit(self, path, uploads=(), **fields):
        """Open a form, and post it with its hidden fields."""
        hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', self.get(path).text)
        return self.post(path, uploads, **dict(hidden) | fields)

    def send(self, preview):
        assert preview.url.path.startswith("/pending/"), text_of(preview)
        return self.post(preview.url.path)
