"""Put on record what was said or done, with its real date."""

from typing import Annotated

import typer

from bot.cli.common import On, Party, Ref, Words, give_order, read_choice, read_date

Entry = Annotated[int, typer.Argument(metavar="ENTRY", help="Its number in `case show`.")]
What = Annotated[
    str,
    typer.Argument(
        metavar="WHAT", help="acknowledgement, return, agreement, opposition or withdrawal."
    ),
]


def classify(
    ref: Ref,
    what: What,
    entry: Annotated[int | None, typer.Option(help="Which reply, if several wait.")] = None,
    words: Words = "",
    no_conditions: Annotated[
        bool, typer.Option("--no-conditions", help="What follows their agreement is none.")
    ] = False,
) -> None:
    """Say what a waiting reply means; or "other", if it changes nothing."""
    from bot.procedure.terms import Word

    give_order(
        ref,
        "classify",
        word=read_choice(Word, what),
        entry=entry,
        words=words,
        no_conditions=no_conditions,
    )


def record(ref: Ref, what: What, on: On = None, operator: Party = None, words: Words = "") -> None:
    """Record an answer that was given by phone, on paper or at a meeting. The clocks follow."""
    from bot.procedure.terms import Word

    give_order(ref, "record", on, word=read_choice(Word, what), party=operator, words=words)


def note(ref: Ref, words: Words = "", on: On = None) -> None:
    """Add an internal note."""
    give_order(ref, "note", on, words=words)


def delivered(ref: Ref, entry: Entry, on: On = None) -> None:
    """Record that a letter reached its addressee by other means."""
    give_order(ref, "delivered", on, entry=entry)


def correct(ref: Ref, entry: Entry, words: Words = "") -> None:
    """Void a mistaken entry, with what followed from it. The history keeps both."""
    give_order(ref, "correct", entry=entry, words=words)


def ratified(ref: Ref, on: On = None) -> None:
    """Record that the administrations have ratified the coordination."""
    give_order(ref, "ratified", on)


def in_service(
    ref: Ref,
    on: On = None,
    station: Annotated[list[str] | None, typer.Option(help="By name. Default: all.")] = None,
) -> None:
    """Record that the stations have entered service."""
    give_order(ref, "in-service", on, stations=tuple(station or ()))


def extend(
    ref: Ref,
    until: Annotated[str, typer.Option(metavar="DATE", help="The new last day.")],
    words: Words = "",
) -> None:
    """Record an agreed extension of the year to enter service."""
    give_order(ref, "extend", until=read_date(until), words=words)


def expire(ref: Ref) -> None:
    """Confirm that a foreign station did not enter service in its year."""
    give_order(ref, "expire")


COMMANDS = (classify, record, note, delivered, correct, ratified, in_service, extend, expire)
