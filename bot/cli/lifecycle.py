"""Change the course of a case."""

from typing import Annotated

import typer

from bot.cli.common import (
    On,
    Party,
    Ref,
    Words,
    give_order,
    optional_date,
    read_choice,
)


def consult(
    ref: Ref, operator: Annotated[str, typer.Argument(metavar="OPERATOR", help="Its name.")]
) -> None:
    """Ask an operator whom the screening left out, or ask one again."""
    from bot.app.commands.cases import Consult

    give_order(Consult(ref, operator))


def resend(ref: Ref) -> None:
    """Write bounced letters again, to the addresses that the directory has now."""
    from bot.app.commands.cases import Resend

    give_order(Resend(ref))


def restudy(ref: Ref) -> None:
    """Run the study again, after mending the register, the directory or the settings."""
    from bot.app.commands.cases import Restudy

    give_order(Restudy(ref))


def confirm_position(ref: Ref) -> None:
    """Say that coordinates with two readings are decimal degrees, as they were read."""
    from bot.app.commands.cases import ConfirmPosition

    give_order(ConfirmPosition(ref))


def take_proposal(
    ref: Ref,
    entry: Annotated[int | None, typer.Option(help="Which proposal, if there are several.")] = None,
) -> None:
    """Send the changes that came with their opposition as our revised form."""
    from bot.app.commands.cases import TakeProposal

    give_order(TakeProposal(ref, entry))


def accept(ref: Ref) -> None:
    """Say that a PDF, a photo or a held form is a request. The administration is then told."""
    from bot.app.commands.cases import AcceptAsRequest

    give_order(AcceptAsRequest(ref))


def dismiss(ref: Ref, words: Words = "") -> None:
    """Close a case that never had a complete form."""
    from bot.app.commands.cases import Dismiss

    give_order(Dismiss(ref, words))


def reopen(ref: Ref, operator: Party = None, words: Words = "") -> None:
    """Take up an opposition, or an acknowledgement, that came late."""
    from bot.app.commands.cases import Reopen

    give_order(Reopen(ref, operator, words))


def escalate(ref: Ref, operator: Party = None, words: Words = "") -> None:
    """Ask our administration to intervene, once the days to settle have lapsed."""
    from bot.app.commands.cases import Escalate

    give_order(Escalate(ref, operator, words))


def resolve(
    ref: Ref,
    outcome: Annotated[str, typer.Argument(metavar="[agreed|rejected]")] = "agreed",
    on: On = None,
    operator: Party = None,
    words: Words = "",
) -> None:
    """Record how a dispute or a referral came out."""
    from bot.app.commands.cases import Resolve
    from bot.procedure.terms import Outcome

    give_order(Resolve(ref, read_choice(Outcome, outcome), operator, words, on=optional_date(on)))


COMMANDS = (
    consult,
    resend,
    restudy,
    confirm_position,
    take_proposal,
    accept,
    dismiss,
    reopen,
    escalate,
    resolve,
)
