"""Colleagues, proposals that come back, several forms at once, and what staff are sent."""

from tests.stories.sides import day


def colleague(side):
    return f"radio@{side.address.partition('@')[2]}"


def test_a_colleagues_form_is_ours_and_nobody_joins_the_directory(side):
    directory = side.json("directory", "list")
    side.receive(colleague(side), "Nueva", files=[side.form(ours=True)])
    side.do("mail", "admit", "1")
    assert side.run().the("request").to == side.them
    assert side.json("directory", "list") == directory


def test_our_own_company_is_never_admitted_as_an_operator(side):
    side.receive("radio@correo.example", "Nueva", files=[side.form(ours=True)])
    side.receive(colleague(side), "Hola", "¿Cómo va?")
    assert "our own company" in side.cli("mail", "admit", "1").err
    assert side.cli("mail", "admit", "2", "--operator", "Nueva", "--country", "PRG").code == 2
    assert (side.run().to(side.them), len(side.json("directory", "list"))) == ([], 1)


def test_a_proposal_comes_back_as_their_revision_but_not_in_an_automatic_reply(side):
    side.is_asked()
    proposal = side.form(POT=20)
    letter = side.order("oppose", "--attach", side.saved(proposal)).the("opposition")
    side.answer(letter, "Estoy de vacaciones.", files=[proposal], Auto_Submitted="auto-replied")
    assert side.json("cases")[0]["version"] == 1
    assert side.answer(letter, "Va el formulario.", files=[proposal]).the("acknowledgement")
    assert side.json("cases")[0]["version"] == 2


def test_a_faulty_form_does_not_sink_an_unrelated_one(side):
    sent = side.receive(side.them, "Dos", files=[side.form(1), side.form(5, POT=None)])
    assert side.states() == ["awaiting-decision", "returned"]
    side.on(3).answer(sent.the("return"), "Van.", files=[side.form(1), side.form(5)])
    assert [(case["state"], case["due"]) for case in side.json("cases")] == [
        ("awaiting-decision", str(day(30))),
        ("awaiting-decision", str(day(33))),
    ]


def test_a_request_in_several_sound_files_stays_one_through_a_faulty_revision(side):
    side.receive(side.them, "Dos", files=[side.form(1), side.form(5)])
    side.receive(side.them, side.ref, files=[side.form(1), side.form(5, POT=None)])
    (case,) = side.json("cases")
    assert len(case["stations"]) == 2


def test_staff_get_one_mail_for_a_pass_with_the_site_in_its_subject(side):
    side.asks()
    side.on(11).run()
    (mail,) = side.on(19).run().to(side.staff)
    assert side.pick("PDL01, Paso de los Libres", "UGA01, Uruguaiana") in mail.message["Subject"]
    assert side.pick("no respondió", "não respondeu") in mail.text
    assert side.pick("Expediente concluido", "Processo concluído") in mail.text


def test_a_question_that_the_same_pass_has_answered_is_not_asked(side):
    side.has_a_station_in_the_way()
    form = side.saved(side.form())
    side.on(29).do("case", "adopt", form, "--on", day(0), "--operator", side.their_name)
    (mail,) = side.run().to(side.staff)
    assert side.states() == ["opposed"]
    assert (mail.kind, "%5Boppose" in mail.html) == ("staff-alert", False)


def test_staff_find_a_case_by_its_site_or_town(side):
    side.is_asked()
    side.order("agree")
    side.asks()
    word, second = side.pick("ESTADO", "Situação"), side.ref.replace("0001", "0002")
    for subject, text in (
        (f"{word} {side.their_sites.lower()}1", ""),
        ("Consulta", f"{word} de {side.pick('uruguaiana', 'Paso de los Libres')}"),
        (word, f"{side.their_sites}01\n\nSaludos"),
    ):
        status = side.receive(side.staff, subject, text).the("status").text
        assert (side.ref in status, second in status) == (True, False)


def test_staffs_help_is_about_their_own_work(side):
    text = side.receive(side.staff, side.pick("AYUDA", "AJUDA")).the("help").text
    assert side.pick("una estación nuestra", "uma estação nossa") in text
    assert side.for_them("INCOMPLETO", "INCOMPLETO") not in text


def test_the_digests_calendar_part_names_its_charset_and_method(office):
    office.their_request()
    digest = office.on(7).run(digests=True).the("digest").message
    (part,) = [each for each in digest.walk() if each.get_content_type() == "text/calendar"]
    assert (part.get_param("charset"), part.get_param("method")) == ("utf-8", "PUBLISH")
