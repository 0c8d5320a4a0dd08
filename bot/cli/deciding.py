"""Put our position to the other operator."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import Party, Ref, Words, give_order

Attach = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Send it with the letter.")]


def agree(
    ref: Ref,
    words: Annotated[
        str, typer.Option("--conditions", "--words", help="They bind the requester (3.7).")
    ] = "",
    attach: Attach = None,
) -> None:
    """Agree to an incoming request, with or without conditions."""
    give_order(ref, "agree", attach=attach, words=words)


def oppose(ref: Ref, words: Words = "", attach: Attach = None) -> None:
    """Oppose an incoming request. The letter carries the study and its suggestions."""
    give_order(ref, "oppose", attach=attach, words=words)


def ask(ref: Ref, words: Words = "", operator: Party = None, attach: Attach = None) -> None:
    """Ask for more information. No clock stops."""
    give_order(ref, "ask", attach=attach, words=words, party=operator)


def inform(ref: Ref, words: Words = "", operator: Party = None, attach: Attach = None) -> None:
    """Answer their request for information."""
    give_order(ref, "inform", attach=attach, words=words, party=operator)


def withdraw(ref: Ref, words: Words = "") -> None:
    """Withdraw our own request."""
    give_order(ref, "withdraw", words=words)


COMMANDS = (agree, oppose, ask, inform, withdraw)
