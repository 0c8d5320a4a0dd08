"""Staff's commands by mail: written into mailto buttons, and read back from the mail they make.

The subject ends with the command, such as `[oppose version=1 key=...]`. The key is the secret
token of the case or of the held mail. In the body, staff's own words go between two marks, so
that neither a gateway's banner nor a signature is taken for them.
"""

import re
from dataclasses import asdict, dataclass
from urllib.parse import quote

START = "+ + + + + + + +"
RULE = "- - - - - - - -"

_COMMAND = re.compile(r"\[([a-z-]+)((?:\s+[a-z]+=[\w-]+)+)\s*\]")
_NUMBERS = ("version", "entry", "party", "bare", "some", "mail", "letter")


@dataclass(frozen=True)
class ButtonCommand:
    verb: str  # a Verb of the procedure; one of a MailOrder; or "release" or "reject"
    key: str
    version: int | None = None  # the form that the button was made for
    entry: int | None = None
    word: str | None = None  # what a reply is classified as
    party: int | None = None  # the consultation's place in the case, from 1
    bare: int | None = None  # 1: an agreement whose further words are no conditions
    some: int | None = None  # 1: an opposition to the stations on the first line, and no others
    mail: int | None = None
    letter: int | None = None
    case: str | None = None  # to which a mail is assigned
    until: str | None = None  # a day, as 2026-03-02; without it, staff type one on the first line

    def __str__(self) -> str:
        given = {name: value for name, value in asdict(self).items() if value is not None}
        verb, key = given.pop("verb"), given.pop("key")
        return f"[{' '.join([verb, *(f'{n}={v}' for n, v in given.items()), f'key={key}'])}]"


def mailto(desk_address: str, command: ButtonCommand, subject: str, hint: str) -> str:
    """Build the mailto link of a command's button.

    `hint` stands under the rule, and says what to write between the marks.
    """
    body = f"{START}\r\n\r\n\r\n{RULE}\r\n{hint}\r\n{RULE}\r\n"
    query = f"subject={quote(f'{subject} {command}', safe='')}&body={quote(body, safe='')}"
    return f"mailto:{quote(desk_address, safe='@')}?{query}"


def read_command(subject: str) -> ButtonCommand | None:
    # The last one, since what comes before it can quote a stranger's words.
    matches = _COMMAND.findall(subject)
    if not matches:
        return None
    verb, arguments = matches[-1]
    given = dict(argument.split("=") for argument in arguments.split())
    numbers = {
        name: int(given[name])
        for name in _NUMBERS
        if re.fullmatch(r"[0-9]{1,9}", given.get(name, ""))
    }
    word, case, until = (given.get(name) for name in ("word", "case", "until"))
    return ButtonCommand(verb, given.get("key", ""), word=word, case=case, until=until, **numbers)
