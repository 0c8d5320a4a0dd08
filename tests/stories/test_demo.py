from tests.desks import Office


def test_the_demo_plays_its_story_and_leaves_the_letters(tmp_path):
    out = Office(tmp_path / "nobody").do("demo", "--out", tmp_path / "letters")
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
