"""File a form that did not come by mail."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import forms
from bot.app import filing
from bot.app.commands.base import Actor, Command
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, UnusableForm
from bot.app.unit_of_work import writing
from bot.app.views.directory import find_operator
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
        submission = filing.submission_of(form, self.files)
        with writing(desk) as work:
            case = work.case(self.ref) if self.ref else None
            requester = find_operator(work, self.operator) if self.operator else None
            if case:
                requester = case.requester.operator if case.is_incoming else None
            elif not requester and form.rows[0].get("ADM") not in (None, settings.desk.country):
                raise InvalidInput("foreign-form")
            return filing.file_for_staff(work, requester, submission, self.files, origin, case)
