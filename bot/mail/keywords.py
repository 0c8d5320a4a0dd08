"""The words by which a person answers the desk."""

from dataclasses import dataclass
from enum import StrEnum


class Keyword(StrEnum):
    ACKNOWLEDGE = "acknowledge"
    AGREE = "agree"
    OPPOSE = "oppose"
    INCOMPLETE = "incomplete"
    HELP = "help"  # asks for the blank form
    STATUS = "status"
    VERIFY = "verify"


@dataclass(frozen=True)
class Reply:
    keyword: Keyword
    words: str  # all that is written after the keyword
    says_more: bool  # more than a greeting or a signature follows: maybe conditions (3.7)


def read_keyword(text: str, subject: str = "") -> Reply | None:
    raise NotImplementedError
