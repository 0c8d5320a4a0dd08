"""Every case, and all mail that is held or undelivered: whatever the digest's lists leave out."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache

import forms
import templates
from bot.letters.contents import Week
from bot.letters.digest.rows import name_kind
from bot.letters.parts.timeline import describe_duty, describe_task
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Summary

Line = Sequence[object]


def write_workbook(renderer: Renderer, week: Week) -> bytes:
    sheets = {
        "cases": list(_cases(renderer, week)),
        "held": list(_held(renderer, week)),
        "undelivered": list(_undelivered(renderer, week)),
    }
    return forms.write_table(
        {
            renderer.say(f"digest.sheets.{name}"): (_header(renderer, name), lines)
            for name, lines in sheets.items()
            if lines or name == "cases"
        }
    )


def _header(renderer: Renderer, sheet: str) -> list[str]:
    columns = templates.phrases(renderer.language, "digest")["columns"][sheet]
    return [renderer.say(f"digest.columns.{sheet}.{column}") for column in columns]


def _cases(renderer: Renderer, week: Week) -> Iterator[Line]:
    """Yield a line for each case.

    The open ones come first, by their next last day; then the others, the latest first.
    """

    def order(case: Summary) -> tuple[int, date]:
        return -(case.concluded_on or date.max).toordinal(), case.due(today) or date.max

    today, say = week.now.date(), cache(renderer.say)
    for case in sorted(week.cases, key=order):
        duties = (
            f"{describe_duty(each, renderer.language)} ({each.on(today):%d/%m/%Y})"
            for each in case.deadlines
        )
        yield (
            case.ref,
            say(f"terms.directions.{case.direction}"),
            say(f"terms.states.{case.state}"),
            _parties(case, say) or None,
            ", ".join(case.localities) or None,
            ", ".join(case.stations) or None,
            ", ".join(case.bands) or None,
            say(f"terms.verdicts.{case.verdict}") if case.verdict else None,
            case.opened_on,
            case.concluded_on,
            case.due(today),
            "; ".join(duties) or None,
            " ".join(describe_task(task, renderer.language) for task in case.tasks) or None,
        )


def _parties(case: Summary, say: Callable[[str], str]) -> str:
    if len(case.parties) == 1:
        return next(iter(case.parties))
    return "; ".join(f"{name} ({say(f'terms.states.{at}')})" for name, at in case.parties.items())


def _held(renderer: Renderer, week: Week) -> Iterator[Line]:
    for mail in week.held:
        why = renderer.say(f"terms.holds.{mail.reason}")
        yield mail.id, mail.received_on, mail.sender, mail.subject, why, mail.acknowledge_by


def _undelivered(renderer: Renderer, week: Week) -> Iterator[Line]:
    for mail in week.undelivered:
        what = renderer.say(f"digest.undelivered.{mail.state}", what=name_kind(renderer, mail.kind))
        yield mail.id, mail.queued_on, mail.ref, what, ", ".join(mail.recipients), mail.reason
