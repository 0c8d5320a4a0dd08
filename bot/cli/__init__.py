"""The coordbot command. Commands import what they need when they run, so that help is quick."""

import sys
from collections.abc import Callable

import typer

from bot.cli import (
    administration,
    audit,
    cases,
    deciding,
    demo,
    directory,
    forms,
    letter,
    lifecycle,
    loss,
    mail,
    outbox,
    recording,
    running,
    screen,
    setup,
    stations,
    study,
    terrain,
    web,
)


def _group(help_: str, *commands: Callable[..., None]) -> typer.Typer:
    """Make a group of commands. Each takes its function's name, less a trailing underscore."""
    group = typer.Typer(
        help=help_,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    for command in commands:
        group.command(command.__name__.rstrip("_").replace("_", "-"))(command)
    return group


app = _group(
    "Cross-border frequency coordination by email, under MERCOSUR Resolution GMC 05/06."
    " A desk is the folder that COORDBOT_DESK names, or else the current one.",
    *(demo.demo, setup.init, setup.doctor, running.run, web.web, running.status, cases.cases),
    *(running.digest, forms.check, forms.form, screen.screen, study.study, loss.loss),
    *(audit.audit, letter.letter, setup.backup, setup.restore),
)
_GROUPS = {
    "case": _group(
        "Look at one case, or act on it. Letters leave with the next pass.",
        *cases.COMMANDS,
        *deciding.COMMANDS,
        *recording.COMMANDS,
        *lifecycle.COMMANDS,
    ),
    "stations": _group("The register of stations.", *stations.COMMANDS),
    "terrain": _group("The terrain tiles.", *terrain.COMMANDS),
    "token": _group("The tokens of the API.", *web.TOKEN_COMMANDS),
    "directory": _group("The directory of operators.", *directory.COMMANDS),
    "mail": _group("Mail that the desk could not place.", *mail.COMMANDS),
    "administration": _group("Mail from our administration.", *administration.COMMANDS),
    "outbox": _group("Letters that have not left.", *outbox.COMMANDS),
}
for _name, _commands in _GROUPS.items():
    app.add_typer(_commands, name=_name)


# What to do next in a terminal, by the reason of an error.
_ADVICE = {
    "faulty-form": "`coordbot check` lists every problem.",
    "foreign-form": "Use --operator.",
    "name-and-agree": "Use both --station and --agree-rest.",
    "no-such-case": "`coordbot cases` lists them.",
    "no-such-operator": "See `coordbot directory list`.",
    "our-own-period": "See `coordbot case ask-time` and `coordbot case record`.",
    "own-address": "Use --operator.",
    "unknown-operator": "Use --operator NAME, and --country CODE for a new one.",
}


def main() -> None:
    try:
        app(prog_name="coordbot")
    except Exception as error:
        from config.model import UserError

        if isinstance(error, OSError) and error.strerror:
            print(f"Cannot use {error.filename or 'a file'}: {error.strerror}.", file=sys.stderr)
        elif isinstance(error, UserError):
            print(
                f"{error} {_ADVICE.get(getattr(error, 'reason', ''), '')}".rstrip(), file=sys.stderr
            )
        else:
            raise
        sys.exit(2)
