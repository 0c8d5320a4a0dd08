"""Show staff a mail from our administration, and write their answer to it."""

from collections.abc import Sequence
from datetime import date

from bot.letters.contents import Correspondence, Office, Rendered
from bot.letters.parts.buttons import correspondence_buttons
from bot.letters.parts.stations import Stations
from bot.letters.rendering import enclosures
from bot.letters.rendering.numbered_letter import Heading, NumberedLetter, render_numbered
from bot.letters.rendering.renderer import Renderer, write
from config.rulebook import default_rulebook
from forms.form import File
from forms.sector import Sector

KIND = "answer"


def write_administration_mail(
    office: Office, mail: Correspondence, text: str, raw: bytes | None, *, is_reminder: bool
) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        subject = renderer.say("mails.administration", mail=mail, is_reminder=is_reminder)
        files = (
            [enclosures.original(renderer, office.settings.administration_name, raw)] if raw else []
        )
        html = renderer.render(
            "mails/administration.html",
            mail=mail,
            text=text,
            files=files,
            choices=correspondence_buttons(renderer, mail),
        )
        return renderer.mail(subject, html, files)

    return write(office, office.settings.desk.language, compose)


def write_answer(
    office: Office,
    mail: Correspondence,
    words: str,
    files: Sequence[File],
    sectors: Sequence[Sector],
    number: str,
    today: date,
) -> Rendered:
    """Write the numbered letter that answers a mail. `sectors` are its case's, if it has one."""

    def compose(renderer: Renderer) -> Rendered:
        rules = default_rulebook()
        heading = Heading(
            number=number,
            issued_on=today,
            title=renderer.say(f"terms.kinds.{KIND}"),
            addressee=None,
            ref=mail.ref,
            their_ref=mail.file_number,
            stations=Stations(renderer, sectors, rules),
            clause="1.4",
            rulebook=rules.name,
        )
        given = [enclosures.as_given(name, content) for name, content in files]
        names = {"mail": mail, "words": words}
        return render_numbered(
            renderer, NumberedLetter(heading=heading, kind=KIND, names=names, files=given)
        )

    return write(office, office.settings.desk.language, compose)
