"""We ask another operator."""

from bot.worker.steps import Steps
from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, our_form, our_sector, write_mail
from tests.samples import sector, workbook


def test_silence_is_reiterated_on_day_11_and_reported_on_day_19(any_office):
    office = any_office
    request = office.our_request()
    assert (request.to, request.header("Round")) == (PAMPA, "1")
    assert any(name.endswith(".xlsx") for name in request.files)
    assert office.on(10, "23:59").run() == []
    reiteration = office.on(11, "00:01").run().the("reiteration")
    assert reiteration.message["In-Reply-To"] == request.message["Message-ID"]
    assert office.on(18, "23:59").run() == []
    notice = office.on(19, "00:01").run().the("silence-notice")
    assert notice.to == ADMINISTRATION
    assert all(sent.header("Number") in notice.pdf_text for sent in (request, reiteration))
    assert office.states() == ["unanswered"]
    assert office.on(20).run() == []


def test_a_keyword_starts_their_period_and_its_lapse_is_agreement(office):
    request = office.our_request()
    assert (
        office.on(2).receive(PAMPA, "Re:", "Recebido\n\nAtenciosamente,", answering=request) == []
    )
    assert office.due() == 32
    assert office.on(27).run().kinds == ["reminder"]
    assert office.on(32).run() == []
    assert office.on(33).run().kinds == ["closing", "result-notice", "staff-alert"]
    assert office.states() == ["tacit"]


def test_they_agree_with_the_button_in_our_mail(office):
    request = office.our_request()
    office.receive(PAMPA, request.button(CASE)[0], "DE ACORDO\n")
    assert office.states() == ["agreed"]


def test_prose_waits_for_staff_who_classify_it_by_mail(office):
    request = office.our_request()
    question = office.on(1).receive(PAMPA, "Re:", "Não temos oposição.", answering=request)
    assert "Não temos oposição." in question.the("staff-decision").text
    office.on(40).run()
    assert office.states() == ["acknowledged"]
    office.press(question.the("staff-decision"), "[classify", "word=agreement")
    assert office.states() == ["agreed"]


def test_our_incomplete_form_goes_to_staff_alone(office):
    sent = office.receive(STAFF, "Nueva", files=[our_form(POT=None)])
    assert [(mail.kind, mail.to) for mail in sent] == [("return", STAFF)]


def test_a_station_far_inland_needs_no_coordination(office):
    sent = office.receive(STAFF, "Córdoba", files=[our_form(LAT=-31.42, LON=-64.18)])
    assert (sent.kinds, office.states()) == (["staff-alert"], ["not-needed"])


def test_at_the_triple_frontier_each_country_has_its_consultation(office):
    office.do("directory", "add", "Chaco Móvil", "--country", "PRY", "--email", "a@chaco.example")
    office.do(
        "directory",
        "add",
        "Otra Banda",
        "--country",
        "PRG",
        "--email",
        "a@otra.example",
        "--band",
        "2110-2150",
    )
    sent = office.receive(STAFF, "Iguazú", files=[our_form(LAT=-25.59912, LON=-54.57355)])
    languages = {
        mail.to: mail.message["Content-Language"] for mail in sent if mail.kind == "request"
    }
    assert languages == {PAMPA: "pt-BR", "a@chaco.example": "es"}


def test_the_holder_of_a_link_that_we_would_disturb_is_consulted(office, tmp_path):
    contact = {"PS": "Enlaces do Sul", "EM": "a@enlaces.example"}
    link = sector(
        PC="P2P", SUB=(2110, 2120), FREQ=[2115], BW=7, RX=1980, PIM=-100, ACU=0, **contact
    )
    (tmp_path / "links.xlsx").write_bytes(workbook([link]))
    office.do(
        "directory",
        "add",
        "Enlaces do Sul",
        "--country",
        "B",
        "--email",
        "a@enlaces.example",
        "--band",
        "2110-2120",
    )
    office.do("stations", "import", tmp_path / "links.xlsx")
    sent = office.receive(STAFF, "Nueva", files=[our_form()])
    assert {mail.to for mail in sent if mail.kind == "request"} == {PAMPA, "a@enlaces.example"}


def test_with_nobody_to_ask_staff_mend_the_directory_and_try_again(office):
    alert = office.receive(STAFF, "Salto", files=[our_form(LAT=-31.39195, LON=-58.01706)])
    assert office.states() == ["nobody-to-ask"]
    office.do("directory", "add", "Oriental", "--country", "URG", "--email", "a@oriental.example")
    assert (
        office.press(alert.the("staff-alert"), "[restudy").the("request").to == "a@oriental.example"
    )


def test_a_harmless_change_of_a_registered_station_is_only_notified(office, tmp_path):
    (tmp_path / "register.xlsx").write_bytes(workbook([our_sector()]))
    office.do("stations", "import", tmp_path / "register.xlsx", "--status", "ratified")
    sent = office.receive(STAFF, "Menos potencia", files=[our_form(A="MOD", POT=20)])
    assert sent.to(PAMPA).kinds == ["change-notice"]
    (held,) = office.json("stations", "list")
    assert (held["sector"]["POT"], held["status"]) == (20, "ratified")

    request = office.receive(STAFF, "Más potencia", files=[our_form(A="MOD", POT=25)]).the(
        "request"
    )
    office.receive(PAMPA, "Re:", "RECEBIDO", answering=request)
    assert office.json("cases")[1]["due"] == "2026-03-17"


def test_a_reply_that_is_stored_and_not_yet_read_is_no_silence(office):
    request = office.our_request()
    office.drop(write_mail(PAMPA, "Re:", "RECEBIDO", answering=request))
    for day in (10, 11):
        with office.on(day).open() as desk:
            steps = Steps(desk)
            steps.fetch()
            steps.sweep()
    assert office.run() == []
    assert office.states() == ["acknowledged"]
