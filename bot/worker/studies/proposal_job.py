"""Study the changes that another operator proposes to our form. This is a child process's job."""

from hashlib import sha256

import forms
from bot import study
from bot.procedure.facts import ProposalStudied
from bot.procedure.submission import submission_of
from bot.procedure.terms import Verdict
from bot.worker.studies.job import study_of
from bot.worker.studies.study_input import ProposalInput, StudyOutput
from config.model import UserError


def study_proposal(given: ProposalInput) -> StudyOutput:
    ours = given.ours
    files = [("revision.xlsx", forms.write_form(given.sectors, "es")), *given.files]
    form = forms.read_form(files, ours.rules)
    if form.status != "complete":
        raise UserError(f"With those changes the form is incomplete: {form.errors[0].field}.")
    ground = study.Ground.load(ours.settings, ours.folder)
    proposed = [
        station.model_copy(update={"sector": given.sectors[place]})
        for station, place in zip(ours.request, ours.places, strict=True)
    ]
    result = study_of(ours, proposed, ground)
    report = result.model_dump_json().encode()
    before, after = (
        study.served_km2(each, ours.network, ours.rules, ground)
        for each in (ours.request, proposed)
    )
    studied = ProposalStudied(
        entry=given.entry,
        verdict=Verdict(result.verdict),
        submission=submission_of(form, files),
        raised=study.raises_interference(ours.request, proposed, ours.rules, ground),
        report=sha256(report).hexdigest(),
        served_km2={
            label: (km2, after[row][1] if row in after else 0)
            for row, (label, km2) in sorted(before.items())
            if ours.places[row] in given.changed
        },
    )
    return StudyOutput(studied, (report, files[0][1]))
