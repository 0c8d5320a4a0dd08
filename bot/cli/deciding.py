"""Put our position to the other operator."""

from typing import Annotated

import typer

from bot.cli.common import (
    AgreeRest,
    Attach,
    Opposed,
    Party,
    Ref,
    Until,
    Words,
    give_order,
    read_date,
    read_files,
)

Draft = Annotated[int | None, typer.Option(help="Which draft, if several wait.")]


def agree(
    ref: Ref,
    words: Annotated[
        str, typer.Option("--conditions", "--words", help="They bind the requester (3.7).")
    ] = "",
    attach: Attach = None,
    form_version: Annotated[
        int | None, typer.Option(min=1, help="Refuse if the form has been revised since this one.")
    ] = None,
) -> None:
    """Agree to an incoming request, with or without conditions."""
    from bot.app.commands.cases import Agree

    give_order(Agree(ref, words, read_files(attach), form_version))


def oppose(
    ref: Ref,
    words: Words = "",
    attach: Attach = None,
    station: Opposed = None,
    agree_rest: AgreeRest = False,
) -> None:
    """Oppose an incoming request. The letter carries the study and its suggestions."""
    from bot.app.commands.cases import Oppose

    give_order(
        Oppose(ref, words, read_files(attach), stations=station or (), agree_rest=agree_rest)
    )


def ask(ref: Ref, words: Words = "", operator: Party = None, attach: Attach = None) -> None:
    """Ask for more information. No clock stops."""
    from bot.app.commands.cases import Ask

    give_order(Ask(ref, words, operator, read_files(attach)))


def inform(ref: Ref, words: Words = "", operator: Party = None, attach: Attach = None) -> None:
    """Answer their request for information."""
    from bot.app.commands.cases import Inform

    give_order(Inform(ref, words, operator, read_files(attach)))


def extend(ref: Ref, until: Until, words: Words = "", operator: Party = None) -> None:
    """Give them longer, by letter. In a concluded case, record a longer year to enter service."""
    from bot.app.commands.cases import Extend

    give_order(Extend(ref, read_date(until), words, operator))


def ask_time(ref: Ref, until: Until, words: Words = "") -> None:
    """Ask the requester for longer. Our period moves only once they agree."""
    from bot.app.commands.cases import AskForTime

    give_order(AskForTime(ref, read_date(until), words))


def withdraw(ref: Ref, words: Words = "") -> None:
    """Withdraw our own request."""
    from bot.app.commands.cases import Withdraw

    give_order(Withdraw(ref, words))


def rectify(
    ref: Ref,
    entry: Annotated[
        int | None, typer.Option(help="The letter, as `case show` numbers it.")
    ] = None,
    words: Words = "",
) -> None:
    """Correct a letter that has left. With no --entry, send the draft that the desk has made."""
    from bot.app.commands.cases import Rectify

    give_order(Rectify(ref, entry, words))


def confirm(
    ref: Ref,
    entry: Draft = None,
    no_words: Annotated[bool, typer.Option("--no-words", help="Leave its words out.")] = False,
) -> None:
    """Confirm an order by mail that was kept as a draft."""
    from bot.app.commands.cases import ConfirmDraft

    give_order(ConfirmDraft(ref, entry, no_words))


def discard_draft(ref: Ref, entry: Draft = None) -> None:
    """Drop a draft. Nothing is sent."""
    from bot.app.commands.cases import DiscardDraft

    give_order(DiscardDraft(ref, entry))


COMMANDS = (agree, oppose, ask, inform, extend, ask_time, withdraw, rectify, confirm, discard_draft)
