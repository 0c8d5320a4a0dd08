"""Tell what a person wrote from what their mail program quoted, in Spanish, Portuguese or English.

The patterns are matched against lines in lower case and without accents.
"""

import re
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from bot.mail.addresses import addresses_in_text
from bot.mail.dates import read_date
from bot.mail.text import folded

FORWARD_MARK = re.compile(
    r"-* ?(begin |inicio d(el|a) )?"
    r"(forwarded message|mensaje reenviado|mensagem (re)?encaminhada) ?[-:]+"
)
ORIGINAL_MARK = re.compile(r"[-_]{2,} ?(original message|mensa(je|gem) original) ?[-_]{2,}")
FORWARD_SUBJECT = re.compile(r"(\[[^]]*\] *)?(fwd?|rv|enc|reenv\w*) ?:")
FROM_LINE = re.compile(r"(de|from) ?:")
# Outlook's block: a From line, then two of these fields, one of which only a mail has.
MAIL_FIELD = re.compile(r"(enviad[oa]( el| em)?|sent|asunto|assunto|subject) ?:")
OTHER_FIELD = re.compile(r"(para|to|cc|fecha|data|date) ?:")
DATE_FIELD = re.compile(r"(enviad[oa]( el| em)?|sent|fecha|data|date) ?:")
TO_FIELD = re.compile(r"(para|to|cc) ?:")
MINOR_FIELD = re.compile(r"(importanc\w+|priori\w+|anexos?|(datos )?adjuntos?|reply-to) ?:")
FIELD_BLOCK_LINES = 7
WROTE = re.compile(r".*\b(escribio|escreveu|wrote)\b.*:|.*\b(escribio|escreveu|wrote) ?-{2,}")
ATTRIBUTION_START = re.compile(r"(-+ )?(el|em|on|as|no dia) .*\d")
TIME_OR_ADDRESS = re.compile(r"\d:\d\d|@")
MAX_ATTRIBUTION_LINES = 3
MAX_MARK_LENGTH = 300
RULE_CHARACTERS = "_-\n "


class EarlierMail(NamedTuple):
    """A mail that another quotes, forwards or encloses."""

    sender: str  # empty if only a name is shown
    sent_on: date | None
    to: tuple[str, ...] = ()
    is_forwarded: bool = True  # and not merely quoted


def written_text(text: str) -> str:
    """Return what the sender wrote, without what they quoted.

    Words below or between quoted lines are kept: they may be conditions.
    """
    lines, plain = text.split("\n"), _plain_lines(text)
    kept: list[str] = []
    index = 0
    while index < len(lines):
        if _is_quoted(lines[index]):
            index += 1
        elif _opens_earlier_mail(plain, index):
            break
        elif length := _attribution_length(plain, index):
            following = next((line for line in lines[index + length :] if line.strip()), ">")
            if not _is_quoted(following):
                break  # this program does not mark quoted lines, so all the rest is quoted
            index += length
        else:
            kept.append(lines[index].rstrip())
            index += 1
    return re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).rstrip(RULE_CHARACTERS).strip()


def quoted_lines(text: str) -> list[str]:
    """Return the lines that `written_text` leaves out, less the headings of earlier mails."""
    lines, plain = text.split("\n"), _plain_lines(text)
    written = {line.strip() for line in written_text(text).split("\n")}
    headings = (FORWARD_MARK, ORIGINAL_MARK, FROM_LINE, MAIL_FIELD, OTHER_FIELD, MINOR_FIELD)
    kept, index = [], 0
    while index < len(lines):
        length = _attribution_length(plain, index)
        is_heading = length or any(heading.match(plain[index]) for heading in headings)
        if not (is_heading or lines[index].strip() in written):
            kept.append(lines[index].lstrip("> \t").rstrip())
        index += length or 1
    return kept


def has_forward_subject(subject: str) -> bool:
    return bool(FORWARD_SUBJECT.match(folded(subject)))


def earlier_mails(subject: str, text: str) -> list[EarlierMail]:
    """List the mails whose headings stand in a text, the outermost first.

    Outlook quotes a forward just as it does a reply: only the subject tells them apart.
    """
    plain, found = _plain_lines(text), []
    is_forward = has_forward_subject(subject)
    for index, line in enumerate(plain):
        is_forward = is_forward or bool(FORWARD_MARK.fullmatch(line))
        if FROM_LINE.match(line):
            below = "".join(plain[index + 1 : index + 2])
            wrapped = "" if MAIL_FIELD.match(below) or OTHER_FIELD.match(below) else below
            sender = "".join(addresses_in_text(line)[-1:] or addresses_in_text(wrapped)[:1])
            fields = _fields_around(plain, index)
            day = next((read_date(each) for each in fields if DATE_FIELD.match(each)), None)
            to = addresses_in_text(" ".join(each for each in fields if TO_FIELD.match(each)))
            found.append(EarlierMail(sender, day, tuple(to), is_forward))
        elif ATTRIBUTION_START.match(line) and (length := _attribution_length(plain, index)):
            words = " ".join(plain[index : index + length])
            sender = "".join(addresses_in_text(words)[-1:])
            found.append(EarlierMail(sender, read_date(words), is_forwarded=False))
    return found


def _fields_around(plain: list[str], from_line: int) -> list[str]:
    """Return the lines around a From line. Most programs put the other fields below."""
    below = takewhile(
        lambda line: not FROM_LINE.match(line), plain[from_line + 1 : from_line + FIELD_BLOCK_LINES]
    )
    return [*below, *takewhile(bool, reversed(plain[max(from_line - 2, 0) : from_line]))]


def _plain_lines(text: str) -> list[str]:
    lines = (line[:MAX_MARK_LENGTH].lstrip("> \t").replace("*", "") for line in text.split("\n"))
    return [folded(line).strip() for line in lines]


def _is_quoted(line: str) -> bool:
    return line.lstrip().startswith(">")


def _opens_earlier_mail(plain: list[str], index: int) -> bool:
    line = plain[index]
    if FORWARD_MARK.fullmatch(line) or ORIGINAL_MARK.fullmatch(line):
        return True
    if not (FROM_LINE.match(line) or MAIL_FIELD.match(line)):
        return False
    block = plain[index : index + FIELD_BLOCK_LINES]
    senders, mail_fields, others = (
        sum(bool(field.match(line)) for line in block)
        for field in (FROM_LINE, MAIL_FIELD, OTHER_FIELD)
    )
    return bool(senders and mail_fields) and mail_fields + others >= 2


def _attribution_length(plain: list[str], index: int) -> int:
    """How many lines "On Monday at 10:00, Ana wrote:" takes from here, if it is here."""
    for length in range(1, MAX_ATTRIBUTION_LINES + 1):
        first, *rest = plain[index : index + length]
        if rest and (not ATTRIBUTION_START.match(first) or ATTRIBUTION_START.match(rest[-1])):
            return 0
        joined = " ".join([first, *rest])
        if all(rest) and TIME_OR_ADDRESS.search(joined) and WROTE.fullmatch(joined):
            return length
    return 0
