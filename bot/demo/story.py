"""The demo's story: three weeks on the Uruguay river between Paso de los Libres and Uruguaiana."""

from datetime import datetime
from pathlib import Path

import forms
from bot.app.unit_of_work import reading
from bot.app.views.cases import case_list
from bot.demo.cast import PAMPA, RIBERA, anatel_export, antenna_pattern, sector
from bot.demo.stage import Say, Stage, open_stage
from forms.sector import Sector

_START = datetime.fromisoformat("2026-03-02T10:00:00-03:00")
_LTE = {"PC": "LTE", "BSIC": None, "PR": None}


def play(out: Path, say: Say, console_port: int | None = None) -> None:
    say(f"{RIBERA.name} (Argentina) and {PAMPA.name} (Brazil) each run a desk.")
    say("The mail servers are on loopback and the calendar is simulated. The rest is the real bot.")
    with open_stage(_START, out, say) as stage:
        write_samples(out)
        _act(stage)
        say("")
        for desk in stage.desks.values():
            with reading(desk) as work:
                for case in (listing.summary for listing in case_list(work)):
                    say(f"{case.ref}  {case.direction}  {case.state:11} {', '.join(case.parties)}")
        say(f"\n{stage.pdfs} PDFs and three sample files are in {out}")
        if console_port is not None:
            from bot.demo.console import browse

            browse(stage, console_port, say)


def write_samples(out: Path) -> None:
    """Write a sample register, request and export, for trying a desk of one's own."""
    (out / "register.xlsx").write_bytes(forms.write_form(_paso_de_los_libres(), "es"))
    (out / "request.xlsx").write_bytes(forms.write_form(_uruguaiana(), "pt"))
    (out / "anatel.csv").write_bytes(anatel_export())


def _act(stage: Stage) -> None:
    pattern = ("painel-65.msi", antenna_pattern())
    stage.import_stations(RIBERA, _paso_de_los_libres())

    stage.narrate("Pampa's staff mail their desk an LTE site. Ribera returns it: no pattern.")
    stage.submit(PAMPA, _uruguaiana(), "Nova ERB em Uruguaiana")
    stage.narrate("Ribera asks Coxilha Telecom about a new LTE sector.")
    lte = sector(RIBERA, "PDL01", 170, **_LTE, SUB=(1805, 1825), FREQ=[1815], BW=20)
    stage.submit(RIBERA, [lte], "Nuevo sector LTE", pattern)

    stage.wait(2)
    stage.narrate("Pampa sends the form again, with the pattern. Ribera's study finds a conflict.")
    stage.submit(PAMPA, _uruguaiana(), "PAM-2026-0001 com diagrama", pattern)

    stage.wait(2)
    stage.narrate(
        "Ribera's staff press Oppose in their mail. The letter has the study, and a cure as a form."
    )
    stage.press(RIBERA, "oppose")

    stage.wait(4, {3: "Monday: each desk sends its staff the weekly digest."})
    stage.narrate("Pampa's staff send the proposal with one press. Ribera's desk knows it again.")
    stage.press(PAMPA, "take-proposal")

    stage.wait(1)
    stage.narrate("Ribera's staff press Agree, with a condition. Both desks report the result.")
    stage.press(RIBERA, "agree", "Desde que seja utilizada apenas a portadora proposta.")

    silence = {
        2: "Coxilha has said nothing for 10 days: the request is reiterated (4.3.2).",
        10: "Seven days later, Ribera reports the silence to its administration (4.3.3).",
    }
    stage.wait(10, silence)


def _paso_de_los_libres() -> list[Sector]:
    return [
        sector(RIBERA, "PDL01", azimuth, CC=[740 + 4 * n], BSIC=12 + n)
        for n, azimuth in enumerate((170, 290, 50))
    ]


def _uruguaiana() -> list[Sector]:
    """A site of 5 MHz LTE, on top of Ribera's channels."""
    return [
        sector(PAMPA, "UGA01", azimuth, **_LTE, FREQ=[1977.5], BW=5, PCI=21 + n)
        for n, azimuth in enumerate((340, 100, 220))
    ]
