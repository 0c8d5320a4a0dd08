"""Write and read the X-Coordination-* headers."""

import re
from collections.abc import Iterator
from datetime import date

from bot.mail.limits import MAX_HEADER_LENGTH
from bot.mail.message import Coordination
from bot.mail.parsing.headers import Headers

PREFIX = "X-Coordination-"


def coordination_headers(letter: Coordination) -> Iterator[tuple[str, str]]:
    fixed = {
        "Letter": letter.kind,
        "Case": letter.case,
        "Your-Case": letter.your_case,
        "Round": letter.round,
        "Number": letter.number,
        "Acknowledged": letter.acknowledged,
    }
    for name, value in (*fixed.items(), *letter.extra.items()):
        if not re.fullmatch(r"[A-Za-z0-9-]+", name):
            raise ValueError(f"{name!r} cannot be part of a header's name")
        if value is not None:
            yield PREFIX + name, str(value)


def read_coordination(headers: Headers) -> Coordination | None:
    values = {
        name[len(PREFIX) :].title(): headers.text(name)[:MAX_HEADER_LENGTH]
        for name in headers.names()
        if name.startswith(PREFIX.lower())
    }
    if not values.get("Letter"):
        return None
    return Coordination(
        kind=values.pop("Letter").lower(),
        case=values.pop("Case", "") or None,
        your_case=values.pop("Your-Case", "") or None,
        round=_round(values.pop("Round", "")),
        number=values.pop("Number", "") or None,
        acknowledged=_date(values.pop("Acknowledged", "")),
        extra=values,
    )


def _round(text: str) -> int | None:
    return int(text) if re.fullmatch(r"0*[1-9][0-9]{0,5}", text) else None


def _date(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None
