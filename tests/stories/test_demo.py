from fastapi.testclient import TestClient

from bot.demo import console
from bot.web.application import create_app
from bot.web.site import Site
from tests.desks import Office


def test_the_demo_plays_its_story_leaves_the_letters_and_signs_in(tmp_path, monkeypatch):
    pages, keys, open_session = [], [], console.access.open_session

    def keep_key(*arguments):
        keys.append(open_session(*arguments))
        return keys[0]

    def browse(desk, _listener, *, is_demo):
        browser = TestClient(create_app(Site(desk, is_demo=is_demo)), "http://127.0.0.1")
        pages.append(browser.get(f"/sign-in/demo?key={keys[0]}").text)

    monkeypatch.setattr(console.access, "open_session", keep_key)
    monkeypatch.setattr(console, "serve", browse)
    out = Office(tmp_path / "nobody").do("demo", "--web", "--out", tmp_path / "letters")
    assert f"/sign-in/demo?key={keys[0]}" in out
    assert "UGA02" in pages[0]
    names = " ".join(path.name for path in (tmp_path / "letters").glob("*.pdf"))
    for letter in (
        "03-02-RIB-return",
        "03-06-RIB-opposition",
        "03-09-RIB-digest",
        "03-11-RIB-agreement",
        "03-13-RIB-reiteration",
        "03-21-RIB-silence-notice",
    ):
        assert letter in names
    assert "with one press" in out
    assert "PAM-2026-0001  outgoing  agreed" in out
