"""The digest of Monday 2 March 2026, from cases that the procedure really ran."""

import io
import re
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from html import unescape
from pathlib import Path
from urllib.parse import unquote
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from icalendar import Calendar
from pypdf import PdfReader

from bot.letters.contents import Health, HeldMail, Office, Undelivered, Week
from bot.letters.digest import write_digest
from bot.letters.digest.selection import select
from bot.letters.parts.commands import ButtonCommand, read_command
from bot.procedure.held_mail import Hold
from config.settings import Settings
from tests.procedure.paper import CHACO, PAMPA, form, incoming, outgoing, stations
from tests.samples import sector

TODAY = date(2026, 3, 2)
NOW = datetime(2026, 3, 2, 8, tzinfo=ZoneInfo("America/Argentina/Buenos_Aires"))
WELL = Health(datetime(2026, 3, 2, 10, 59, tzinfo=UTC), False, None, 0, False, False, 212, NOW)


def office(country="ARG", folder=Path("/nonexistent")):
    desk = {
        "operator": "Ribera Móvil S.A.",
        "country": country,
        "prefix": "RIB",
        "address": "coordinacion@ribera.example",
        "staff": ["espectro@ribera.example"],
    }
    administration = {"email": "frontera@administracion.example"}
    return Office(Settings(desk=desk, administration=administration), folder)


def ago(days):
    return TODAY - timedelta(days)


def up_to_today(paper):
    paper.run_until((TODAY - paper.start).days)
    return paper


def week(*papers, **changes):
    summaries = (getattr(paper, "summary", paper) for paper in papers)
    cases = [s.model_copy(update={"ref": f"RIB-2026-{n:04}"}) for n, s in enumerate(summaries, 1)]
    tokens = {case.ref: f"secret{n:020}" for n, case in enumerate(cases, 1)}
    return replace(Week(NOW, ago(7), 9, cases, tokens, (), (), WELL), **changes)


def held(number=1, days=2, **changes):
    sender, subject = "ana@desconocida.example", "Consulta sobre frecuencias"
    mail = HeldMail(number, sender, subject, ago(days), Hold.STRANGER, f"held{number:022}", False)
    return replace(mail, **changes)


def held_form(days):
    periods = {"acknowledge_by": ago(days - 10), "reported_after": ago(days - 17)}
    return held(7, days, may_be_form=True, operator="Fronteira Telecom S.A.", **periods)


def agreed(days):
    paper = outgoing(start=ago(days))
    paper.hear("agreement")
    return paper


def busy_week():
    libres = form(*(sector(LOC="Paso de los Libres", SIG=f"PDL0{n}") for n in (1, 2)))
    unclear = outgoing(libres, asking=(PAMPA, CHACO), start=ago(13))
    unclear.on(9).hear("other", "Estamos analisando.")
    opposed = outgoing(form(sector(LOC="Puerto Iguazú", SIG="IGU04")), start=ago(40))
    opposed.on(5).hear("opposition")
    papers = (
        incoming(stations(7), "clear", start=ago(4)),
        incoming(start=ago(27)),
        incoming(form(sector(A="MOD", LOC="Itaqui", SIG="ITQ02")), start=ago(6)),
        unclear,
        opposed,
        outgoing(form(sector(LOC="Clorinda", SIG="CLO01")), asking=(CHACO,), start=ago(22)),
        agreed(330),
    )
    reason = "550 5.1.1 User unknown"
    bounced = Undelivered(4, "closing", "RIB-2026-0007", PAMPA.email, ago(3), "bounced", reason)
    return week(*map(up_to_today, papers), held=(held(), held_form(5)), undelivered=(bounced,))


@pytest.fixture(scope="module")
def busy():
    return write_digest(office(), busy_week())


def enclosed(mail, suffix):
    (content,) = (file.content for file in mail.enclosures if file.name.endswith(suffix))
    return content


def pdf_text(content):
    return " ".join(
        " ".join(p.extract_text() for p in PdfReader(io.BytesIO(content)).pages).split()
    )


def sheets(mail):
    book = openpyxl.load_workbook(io.BytesIO(enclosed(mail, ".xlsx")))
    return {sheet.title: list(sheet.iter_rows(min_row=2)) for sheet in book}


def events(the_week):
    calendar = Calendar.from_ical(enclosed(write_digest(office(), the_week), ".ics"))
    return {str(event["uid"]): event for event in calendar.events}


def commands(mail):
    links = (unquote(unescape(link)) for link in re.findall(r'href="([^"]*)"', mail.html))
    return [read_command(link) for link in links]


def test_a_busy_week_has_every_section_with_decisions_first_and_health_last(busy):
    assert busy.subject == "Resumen semanal del 02/03/2026: 5 decisiones pendientes"
    assert re.findall(r"^== (.*) ==$", busy.text, re.MULTILINE) == [
        "PARA DECIDIR (5)",
        "VENCIMIENTOS DE LOS PRÓXIMOS 14 DÍAS (5)",
        "NOS DEBEN UNA RESPUESTA (2)",
        "CONFLICTOS Y ESCALAMIENTOS (2)",
        "EXPEDIENTES INICIADOS (2)",
        "EXPEDIENTES CONCLUIDOS (1)",
        "COORDINACIONES PRÓXIMAS A CADUCAR (1)",
        "CORREO RETENIDO (1)",
        "CORREO SIN ENTREGAR (1)",
        "ESTADO DEL SISTEMA",
    ]
    assert busy.faults == ()


def test_decisions_come_by_urgency_and_a_held_form_is_one(busy):
    decisions = busy.text.split("==")[2]
    # 30 days from 3 February; 10 from 25 February; 15 from 24 February (a MOD);
    # their 30 from 26 February; 45 from 26 February (seven stations).
    days = re.findall(r"^\w{3} (\d\d/\d\d)", decisions, re.MULTILINE)
    assert days == ["05/03", "07/03", "11/03", "28/03", "12/04"]
    assert "El plazo podría llegar al 26/03/2026" in decisions


def test_a_right_about_to_be_lost_goes_before_an_overdue_period_of_theirs():
    waiting = outgoing(start=ago(40))
    waiting.hear("other", "Vamos ver.")
    chosen = select(week(up_to_today(waiting), incoming(start=ago(20))))
    assert [decision.case.ref for decision in chosen.decisions] == [
        "RIB-2026-0002",
        "RIB-2026-0001",
    ]


def test_buttons_carry_their_own_case_s_token_and_no_enclosure_carries_any(busy):
    assert commands(busy)[0] == ButtonCommand("agree", f"secret{2:020}", version=1)
    assert ButtonCommand("admit", f"held{7:022}", mail=7) in commands(busy)
    cells = [str(cell.value) for rows in sheets(busy).values() for row in rows for cell in row]
    pages = PdfReader(io.BytesIO(enclosed(busy, ".pdf"))).pages
    assert not any(page.annotations for page in pages)
    for text in (pdf_text(enclosed(busy, ".pdf")), enclosed(busy, ".ics").decode(), *cells):
        assert "secret" not in text


@pytest.mark.parametrize(("days_left", "is_shown"), [(0, True), (14, True), (15, False)])
def test_the_timeline_runs_from_today_to_day_14(days_left, is_shown):
    assert bool(select(week(incoming(start=ago(30 - days_left)))).upcoming) == is_shown


@pytest.mark.parametrize(("days_left", "is_shown"), [(60, True), (61, False)])
def test_a_station_is_near_expiry_60_days_before_its_year_ends(days_left, is_shown):
    assert bool(select(week(agreed(365 - days_left))).expiring) == is_shown


@pytest.mark.parametrize(("days", "is_shown"), [(7, True), (8, False)])
def test_what_happened_on_the_day_of_the_last_digest_is_not_missed(days, is_shown):
    chosen = select(week(agreed(days)))
    assert (bool(chosen.opened), bool(chosen.closed)) == (is_shown, is_shown)


def test_a_quiet_week_is_three_lines():
    mail = write_digest(office(), week(agreed(100)))
    assert mail.text.splitlines() == [
        "Semana sin novedades: nada que decidir y ningún vencimiento en los próximos 14 días.",
        "No hay expedientes abiertos.",
        "La casilla de correo se leyó el 02/03/2026 a las 07:59.",
    ]
    assert "<h2" not in mail.html
    assert [Path(file.name).suffix for file in mail.enclosures] == [".pdf", ".xlsx", ".ics"]


def test_a_quiet_week_still_warns_of_an_empty_register():
    mail = write_digest(office("B"), week(health=replace(WELL, our_sectors=0)))
    assert "nenhum estudo pode detectar" in mail.text.splitlines()[2]


@pytest.mark.parametrize("fault", ["is_mailbox_stale", "is_outbox_stuck", "is_clock_in_doubt"])
def test_a_desk_that_is_unwell_never_calls_its_week_quiet(fault):
    health = replace(WELL, mailbox_error="Login refused", **{fault: True})
    mail = write_digest(office(), week(health=health))
    assert "el sistema requiere atención" in mail.subject
    assert "puede estar incompleto" in mail.text
    assert "Login refused" in mail.text


def test_a_brazilian_desk_gets_it_all_in_portuguese():
    mail = write_digest(office("B"), busy_week())
    assert (mail.language, mail.faults) == ("pt", ())
    assert "Quem nos deve resposta" in pdf_text(enclosed(mail, ".pdf"))
    assert list(sheets(mail)) == ["Processos", "E-mails retidos", "E-mails não entregues"]
    assert not re.search("expediente|numeral|plazo", mail.text, re.IGNORECASE)


def test_the_workbook_lists_open_cases_first_by_their_next_last_day(busy):
    rows = [[cell.value for cell in row] for row in sheets(busy)["Expedientes"]]
    assert len(rows) == 7
    assert rows[0][:3] == ["RIB-2026-0002", "Solicitud recibida", "Pendiente de decisión"]
    assert rows[0][10].date() == date(2026, 3, 5)
    assert [row[0] for row in rows[-2:]] == ["RIB-2026-0006", "RIB-2026-0007"]


def test_long_lists_end_in_the_workbook_and_the_body_stays_under_gmail_s_limit():
    usual = busy_week()
    waiting = usual.cases[3].model_copy(update={"stations": ("Ñ" * 500,) * 60})
    crowd = week(
        *[waiting] * 30,
        *usual.cases[4:] * 30,
        held=[held(n, subject="á" * 5000) for n in range(30)],
        undelivered=usual.undelivered * 30,
    )
    mail = write_digest(office(), crowd)
    assert "Y 25 más, en la planilla adjunta." in mail.text
    assert len(mail.html.encode()) < 102_000
    assert [len(rows) for rows in sheets(mail).values()] == [120, 30, 30]


def test_a_calendar_entry_moves_with_its_consultation_and_is_cancelled_at_its_end():
    def on(day, sequence):
        now = NOW + timedelta(day)
        return events(week(paper, now=now, since=now.date() - timedelta(7), sequence=sequence))

    paper = outgoing(start=TODAY)
    ((uid, first),) = on(0, 1).items()
    paper.on(3).hear("acknowledgement")
    second = on(7, 2)
    paper.on(10).hear("agreement")
    third = on(14, 3)
    assert list(second) == list(third) == [uid]
    assert [(e.start, e["sequence"], e["status"]) for e in (first, second[uid], third[uid])] == [
        (date(2026, 3, 12), 1, "CONFIRMED"),
        (date(2026, 4, 4), 2, "CONFIRMED"),
        (date(2026, 3, 12), 3, "CANCELLED"),
    ]
    assert on(21, 4) == {}


def test_each_consultation_has_its_own_calendar_entry():
    assert len(events(week(outgoing(asking=(PAMPA, CHACO)), outgoing(), incoming()))) == 4


def test_users_text_stays_text():
    name = '=1+1 <img src="file:///etc/hostname"> {{ 7*7 }}'
    paper = incoming(form(sector(SIG=name, LOC="X\r\nEND:VEVENT")))
    mail = write_digest(office(), week(paper, held=[held(subject="<script>\nalert(1)</script>")]))
    assert not re.search("<(img|script|link)", mail.html)
    assert name in mail.text
    assert "{{ 7*7 }}" in pdf_text(enclosed(mail, ".pdf"))
    cell = sheets(mail)["Expedientes"][0][5]
    assert (cell.value, cell.data_type) == (name, "s")
    assert enclosed(mail, ".ics").splitlines().count(b"END:VEVENT") == 1


def test_a_desk_s_broken_template_does_not_stop_the_digest(tmp_path):
    (tmp_path / "templates" / "es").mkdir(parents=True)
    (tmp_path / "templates" / "es" / "digest.html").write_text("{{ missing }}")
    mail = write_digest(office(folder=tmp_path), week(incoming()))
    assert "PARA DECIDIR" in mail.text
    assert "'missing' is undefined" in mail.faults[0]
