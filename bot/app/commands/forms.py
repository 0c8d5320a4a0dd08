"""File a form that did not come by mail, or adopt a case that began elsewhere."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import forms
from bot.app import filing
from bot.app.commands.base import Actor, Command
from bot.app.commands.cases import Record
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, UnusableForm, sorting_refusals
from bot.app.unit_of_work import writing
from bot.app.views.directory import find_operator
from bot.procedure import Word
from bot.procedure.submission import submission_of
from forms.form import File


@dataclass(frozen=True)
class FileForm(Command[str]):
    """File a form that staff bring, and return the reference of its case."""

    files: Sequence[File]
    operator: str | None = None  # whose it is; None for ours
    on: date | None = None
    ref: str | None = None  # the case that it belongs to

    def run(self, desk: Desk, actor: Actor) -> str:
        origin, settings = actor.on(self.on or desk.today()), desk.settings
        if origin.on > desk.today():
            raise InvalidInput("future-date", day=origin.on)
        form = forms.read_form(
            self.files, desk.rules, require_pattern=settings.policy.require_pattern
        )
        if not form.rows:
            raise UnusableForm(self.files[0][0], form.problems[0], has_rows=False)
        submission = submission_of(form, self.files)
        with writing(desk) as work:
            case = work.case(self.ref) if self.ref else None
            requester = find_operator(work, self.operator) if self.operator else None
            if case:
                requester = case.requester.operator if case.is_incoming else None
            elif not requester and form.rows[0].get("ADM") not in (None, settings.desk.country):
                raise InvalidInput("foreign-form")
            return filing.file_for_staff(
                work, requester, submission, self.files, origin, case, self.on
            )


@dataclass(frozen=True)
class AdoptCase(Command[str]):
    """Take over a case that began before the desk, and return its reference."""

    files: Sequence[File]
    on: date  # when the request was sent or received
    operators: Sequence[str]  # the other side
    acknowledged_on: date | None = None

    def run(self, desk: Desk, actor: Actor) -> str:
        if self.on > desk.today():
            raise InvalidInput("future-date", day=self.on)
        if not self.operators:
            raise InvalidInput("which-operator", operators="")
        form = filing.read_complete_form(self.files, desk.rules)
        submission = submission_of(form, self.files)
        with writing(desk) as work, sorting_refusals():
            others = {each.name: each for each in (find_operator(work, n) for n in self.operators)}
            ref = filing.adopt(work, [*others.values()], submission, self.files, actor.on(self.on))
            for name in others if self.acknowledged_on else ():
                record = Record(ref, Word.ACKNOWLEDGEMENT, name, on=self.acknowledged_on)
                record.run_within(work, actor)
            return ref
