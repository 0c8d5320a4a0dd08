"""Change the course of a case."""

from typing import Annotated

import typer

from bot.cli.common import On, Party, Ref, Words, at_desk, give_order, read_choice


def consult(
    ref: Ref, operator: Annotated[str, typer.Argument(metavar="OPERATOR", help="Its name.")]
) -> None:
    """Ask an operator whom the screening left out, or ask one again."""
    from bot.app.directory import find

    with at_desk() as work:
        found = find(work, operator)
    give_order(ref, "consult", operator=found)


def resend(ref: Ref) -> None:
    """Write bounced letters again, to the addresses that the directory has now."""
    give_order(ref, "resend")


def restudy(ref: Ref) -> None:
    """Run the study again, after mending the register, the directory or the settings."""
    give_order(ref, "restudy")


def dismiss(ref: Ref, words: Words = "") -> None:
    """Close a case that never had a complete form."""
    give_order(ref, "dismiss", words=words)


def reopen(ref: Ref, operator: Party = None, words: Words = "") -> None:
    """Take up an opposition, or an acknowledgement, that came late."""
    give_order(ref, "reopen", party=operator, words=words)


def escalate(ref: Ref, operator: Party = None, words: Words = "") -> None:
    """Ask our administration to intervene, once the days to settle have lapsed."""
    give_order(ref, "escalate", party=operator, words=words)


def resolve(
    ref: Ref,
    outcome: Annotated[str, typer.Argument(metavar="[agreed|rejected]")] = "agreed",
    on: On = None,
    operator: Party = None,
    words: Words = "",
) -> None:
    """Record how a dispute or a referral came out."""
    from bot.procedure.terms import Outcome

    give_order(
        ref, "resolve", on, outcome=read_choice(Outcome, outcome), party=operator, words=words
    )


COMMANDS = (consult, resend, restudy, dismiss, reopen, escalate, resolve)
