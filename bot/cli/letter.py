"""coordbot letter: see any letter as the desk would write it."""

import os
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import write_file

if TYPE_CHECKING:
    from bot.letters.contents import Office, Rendered


class Language(StrEnum):
    ES = "es"
    PT = "pt"


def letter(
    name: Annotated[
        str | None, typer.Argument(metavar="[KIND[:TOPIC]]", help="Leave it out for the list.")
    ] = None,
    language: Annotated[Language | None, typer.Option(help="Default: its reader's.")] = None,
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="A folder, or one .pdf, .html or .txt file.")
    ] = Path("preview"),
) -> None:
    """Preview a letter from a specimen case, on the desk's stationery if there is a desk."""
    from bot.letters.specimens import specimens
    from config.model import UserError

    found = specimens(_office(language))
    if not name:
        typer.echo("\n".join(found))
        return
    if name not in found:
        alike = [known for known in found if known.partition(":")[0] == name.partition(":")[0]]
        hint = f"try {', '.join(alike)}" if alike else "`coordbot letter` lists them"
        raise UserError(f"There is no letter called “{name}”: {hint}.")
    rendered = found[name](language.value if language else None)
    typer.echo(rendered.subject)
    for path, content in _files(name, rendered, out).items():
        write_file(path, content)
    if rendered.faults:
        raise UserError(" ".join(rendered.faults))


def _office(language: Language | None) -> "Office":
    from bot.letters.contents import Office
    from bot.letters.specimens import specimen_office
    from config.settings import FILE_NAME, load_settings

    folder = Path(os.environ.get("COORDBOT_DESK", "."))
    if "COORDBOT_DESK" in os.environ or (folder / FILE_NAME).is_file():
        return Office(load_settings(folder), folder)
    return specimen_office(language or Language.ES)


def _files(name: str, rendered: "Rendered", out: Path) -> dict[Path, bytes]:
    from config.model import UserError

    stem = name.replace(":", "-")
    files = {file.name: file.content for file in rendered.enclosures}
    files |= {f"{stem}.html": rendered.html.encode(), f"{stem}.txt": rendered.text.encode()}
    if out.suffix not in (".pdf", ".html", ".txt"):
        return {out / file: content for file, content in files.items()}
    for file, content in files.items():
        if file.endswith(out.suffix):
            return {out: content}
    raise UserError(f"“{name}” is a mail with no PDF: give --out a folder, or an .html file.")
