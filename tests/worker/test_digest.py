from tests.desks import CASE, STAFF


def digests(office):
    return [mail for mail in office.run(digests=True) if mail.kind == "digest"]


def test_the_digest_comes_once_on_monday_at_eight(any_office):
    office = any_office
    office.their_request()
    assert digests(office.on(7, "07:59")) == []
    (digest,) = digests(office.on(7, "08:00"))
    assert (digest.to, digest.message["Content-Language"]) == (STAFF, "es")
    assert CASE in digest.text
    assert sorted(name.rsplit(".")[-1] for name in digest.files) == ["ics", "pdf", "xlsx"]
    assert digests(office.on(7, "08:01")) == digests(office.on(13)) == []
    office.press(digest, "[agree")
    assert office.states() == ["agreed"]


def test_after_weeks_of_downtime_it_comes_once(office):
    office.run()
    assert len(digests(office.on(24))) == 1
    assert digests(office.on(25)) == []


def test_a_clock_that_steps_back_and_forth_doubles_none(office):
    office.run()
    assert [len(digests(office.on(day))) for day in (7, 6, 7, 14)] == [1, 0, 0, 1]


def test_the_day_and_hour_are_settings(office):
    office.configure('[digest]\nweekday = "friday"\nat = "16:30"')
    office.run()
    assert digests(office.on(4, "16:29")) == []
    assert len(digests(office.on(4, "16:30"))) == 1


def test_a_preview_sends_nothing(office, tmp_path):
    office.their_request()
    assert CASE in office.do("digest", "--out", tmp_path / "preview")
    assert (tmp_path / "preview" / "digest.html").exists()
    assert digests(office) == []
    office.do("digest", "--send")
    assert len(digests(office)) == 1
