"""Put our position to the other operator."""

from typing import Annotated

import typer

from bot.cli.common import Party, Ref, Words, give_order


def agree(
    ref: Ref,
    words: Annotated[
        str, typer.Option("--conditions", "--words", help="They bind the requester (3.7).")
    ] = "",
) -> None:
    """Agree to an incoming request, with or without conditions."""
    give_order(ref, "agree", words=words)


def oppose(ref: Ref, words: Words = "") -> None:
    """Oppose an incoming request. The letter carries the study and its suggestions."""
    give_order(ref, "oppose", words=words)


def ask(ref: Ref, words: Words = "", operator: Party = None) -> None:
    """Ask for more information. No clock stops."""
    give_order(ref, "ask", words=words, party=operator)


def inform(ref: Ref, words: Words = "", operator: Party = None) -> None:
    """Answer their request for information."""
    give_order(ref, "inform", words=words, party=operator)


def withdraw(ref: Ref, words: Words = "") -> None:
    """Withdraw our own request."""
    give_order(ref, "withdraw", words=words)


COMMANDS = (agree, oppose, ask, inform, withdraw)
