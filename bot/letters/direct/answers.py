"""Answers to the keywords that open no case: help, and a trial of the form."""

from collections.abc import Sequence

from bot.letters.contents import Office, Rendered
from bot.letters.parts.problems import problem_lines
from bot.letters.parts.stations import Stations
from bot.letters.rendering import enclosures
from bot.letters.rendering.renderer import Renderer, write
from config.countries import Language
from config.rulebook import default_rulebook
from forms.form import File, Form


def write_help(office: Office, language: Language, *, is_for_staff: bool = False) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        name = "staff-help" if is_for_staff else "help"
        html = renderer.render(f"mails/{name}.html")
        return renderer.mail(renderer.say(f"mails.{name}"), html, [enclosures.blank_form(renderer)])

    return write(office, language, compose)


def write_verification(
    office: Office, language: Language, form: Form, files: Sequence[File]
) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        is_complete = form.status == "complete"
        attached = [] if is_complete else enclosures.to_mend(renderer, form, lambda: files)
        html = renderer.render(
            "mails/verification.html",
            form=form,
            errors=problem_lines(renderer, form.errors),
            warnings=problem_lines(renderer, form.warnings),
            stations=Stations(renderer, form.sectors, default_rulebook()),
            files=attached,
        )
        return renderer.mail(
            renderer.say("mails.verification", is_complete=is_complete), html, attached
        )

    return write(office, language, compose)
