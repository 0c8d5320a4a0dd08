"""Put on record what was said or done, with its real date."""

from typing import Annotated

import typer

from bot.cli.common import (
    AgreeRest,
    On,
    Opposed,
    Party,
    Ref,
    Words,
    give_order,
    optional_date,
    read_choice,
    read_date,
)

Entry = Annotated[int, typer.Argument(metavar="ENTRY", help="Its number in `case show`.")]
What = Annotated[
    str,
    typer.Argument(
        metavar="WHAT",
        help="acknowledgement, return, agreement, opposition, extension or withdrawal.",
    ),
]
OfAnExtension = Annotated[str | None, typer.Option(metavar="DATE", help="Of an extension.")]


def classify(
    ref: Ref,
    what: What,
    entry: Annotated[int | None, typer.Option(help="Which reply, if several wait.")] = None,
    words: Words = "",
    no_conditions: Annotated[
        bool, typer.Option("--no-conditions", help="What follows their agreement is none.")
    ] = False,
    station: Opposed = None,
    agree_rest: AgreeRest = False,
    until: OfAnExtension = None,
) -> None:
    """Say what a waiting reply means; or "other" or "unrelated", if it decides nothing."""
    from bot.app.commands.cases import Classify
    from bot.procedure.terms import Word

    give_order(
        Classify(
            ref,
            read_choice(Word, what),
            entry,
            words,
            no_conditions,
            optional_date(until),
            stations=station or (),
            agree_rest=agree_rest,
        )
    )


def record(
    ref: Ref,
    what: What,
    on: On = None,
    operator: Party = None,
    words: Words = "",
    station: Opposed = None,
    agree_rest: AgreeRest = False,
    until: OfAnExtension = None,
) -> None:
    """Record an answer that was given by phone, on paper or at a meeting. The clocks follow."""
    from bot.app.commands.cases import Record
    from bot.procedure.terms import Word

    give_order(
        Record(
            ref,
            read_choice(Word, what),
            operator,
            words,
            optional_date(until),
            on=optional_date(on),
            stations=station or (),
            agree_rest=agree_rest,
        )
    )


def note(ref: Ref, words: Words = "", on: On = None) -> None:
    """Add an internal note."""
    from bot.app.commands.cases import Note

    give_order(Note(ref, words, on=optional_date(on)))


def file_number(ref: Ref, number: Annotated[str, typer.Argument(metavar="NUMBER")]) -> None:
    """Record our administration's number for the case. Later letters to it cite that."""
    from bot.app.commands.cases import SetFileNumber

    give_order(SetFileNumber(ref, number))


def delivered(ref: Ref, entry: Entry, on: On = None) -> None:
    """Record that a letter reached its addressee by other means."""
    from bot.app.commands.cases import RecordDelivery

    give_order(RecordDelivery(ref, entry, on=optional_date(on)))


def correct(ref: Ref, entry: Entry, words: Words = "") -> None:
    """Void a mistaken entry, with what followed from it. The history keeps both."""
    from bot.app.commands.cases import Correct

    give_order(Correct(ref, entry, words))


def ratified(ref: Ref, on: On = None) -> None:
    """Record that the administrations have ratified the coordination."""
    from bot.app.commands.cases import RecordRatification

    give_order(RecordRatification(ref, on=optional_date(on)))


def in_service(
    ref: Ref,
    on: On = None,
    station: Annotated[list[str] | None, typer.Option(help="By name. Default: all.")] = None,
) -> None:
    """Record that the stations have entered service."""
    from bot.app.commands.cases import RecordInService

    give_order(RecordInService(ref, station or (), on=optional_date(on)))


def redate(
    ref: Ref, on: Annotated[str, typer.Option(metavar="DATE", help="When it really came.")]
) -> None:
    """Correct the day on which their request reached us. Our period then counts from it."""
    from bot.app.commands.cases import Redate

    give_order(Redate(ref, read_date(on)))


def expire(ref: Ref) -> None:
    """Confirm that a foreign station did not enter service in its year."""
    from bot.app.commands.cases import Expire

    give_order(Expire(ref))


COMMANDS = (
    classify,
    record,
    note,
    file_number,
    delivered,
    correct,
    redate,
    ratified,
    in_service,
    expire,
)
