"""Find the words that staff mean for a letter, and say when that is not beyond doubt."""

import re
from dataclasses import dataclass

from bot.letters.parts.commands import RULE, START
from bot.mail import Mail, may_be_a_condition, reads_like_a_condition, without_signature
from bot.mail.replies.gateways import may_be_a_banner
from bot.mail.replies.objections import objects
from bot.worker.intake.received import Received
from forms.form import File

# It has a word in lower case that is too long to be part of a name, and a full stop or the like.
_SENTENCE = re.compile(r"(?:^| )[a-zà-ú]{4,}[ ,.!?].*(?<=[.!?])\s*$")
_REPLY_SUBJECT = re.compile(r"(?i)\s*res?\s*:")
_MOST_WRAPPED_LINES = 3


@dataclass(frozen=True)
class Words:
    text: str
    is_in_doubt: bool = False


def words_of_button(mail: Mail, *, is_agreement: bool) -> Words:
    """Read a button's mail. What stands between its two marks is meant, word for word."""
    above, rule, rest = mail.text.partition(RULE)
    stray, start, marked = above.rpartition(START)
    if not rule:
        found = without_signature(marked, mail.signer)
        return Words(found, is_in_doubt=bool(found or stray.strip()))
    words = _between_marks(stray, marked.strip()) if start else _above_the_rule(marked)
    # A signature belongs down there. Words that were typed in the wrong place must not be dropped.
    in_hint, _, below = rest.partition(RULE)
    below = without_signature(below, mail.signer)
    if _begins_with_a_sentence(below) or (is_agreement and _may_limit(below)):
        return Words(f"{words.text}\n{below}".strip(), is_in_doubt=True)
    if is_agreement and reads_like_a_condition(re.sub(r"(?i)condi[cç]\w+", "", in_hint)):
        return Words(words.text, is_in_doubt=True)
    return words


def is_passed_on(mail: Mail) -> bool:
    """Say whether a button's mail is a forward of one or a reply to one, and so may be no order."""
    return mail.is_forward or bool(_REPLY_SUBJECT.match(mail.subject))


def files_for_letter(received: Received) -> list[File]:
    # A forward carries back what we sent to staff, which is not for others.
    documents = () if received.mail.is_forward else received.mail.documents
    return [(d.name, d.content) for d in documents if not received.work.is_our_file(d.content)]


def names_in(line: str) -> list[str]:
    """Split a list that staff typed, such as "PDL01, PDL02 y PDL03"."""
    return [name for part in re.split(r"[,;]| [ye] ", line) if (name := part.strip(" ."))]


def _begins_with_a_sentence(text: str) -> bool:
    first = "".join(_paragraphs(text)[:1])
    is_sentence = any(map(_SENTENCE.search, first.splitlines()[:_MOST_WRAPPED_LINES]))
    return is_sentence and not may_be_a_banner(first)


def _may_limit(text: str) -> bool:
    return may_be_a_condition(text) or objects(text)


def _between_marks(stray: str, marked: str) -> Words:
    """Take the marked words. Text above them is a gateway's, or was typed in the wrong place."""
    typed = [each for each in _paragraphs(stray) if not may_be_a_banner(each)]
    kept = [each for each in typed if not marked or may_be_a_condition(each)]
    return Words("\n\n".join([*kept, marked]).strip(), is_in_doubt=bool(stray.strip()))


def _above_the_rule(text: str) -> Words:
    """Read a button with no first mark, whose words cannot be told from a banner by place."""
    paragraphs = _paragraphs(text)
    lines = (line for each in paragraphs for line in each.splitlines())
    is_technical = all(reads_like_a_condition(line) or line.endswith("?") for line in lines)
    kept = (each for each in paragraphs if not may_be_a_banner(each))
    return Words(
        "\n\n".join(kept), is_in_doubt=not is_technical or any(map(may_be_a_banner, paragraphs))
    )


def _paragraphs(text: str) -> list[str]:
    return [each.strip() for each in re.split(r"\n\s*\n", text) if each.strip()]
