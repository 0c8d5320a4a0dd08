"""Say whether a mail comes from the address that it shows.

Anyone can write an Authentication-Results header, but our provider adds its own above those.
So only those at the very top are read.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from bot.mail.addresses import without_free_text
from bot.mail.message import Mail
from config.mail import MailSettings
from config.operators import domain_of
from config.organisations import organisation_of

# Microsoft's header usually names no server.
AUTHSERV_IDS = {"google": ("mx.google.com",), "microsoft": ("", "mx.microsoft.com")}
VERDICT = re.compile(r"\s*dmarc\s*=\s*(\w+)")
JUDGED_DOMAIN = re.compile(r"\sheader\.from\s*=\s*([^\s;]+)")
FAILURE = re.compile(r"(^|;)\s*(dmarc|compauth)\s*=\s*fail")


def is_authentic(mail: Mail, settings: MailSettings, *, is_junk: bool = False) -> bool:
    """Say whether a mail comes from the address that it shows.

    Under sender_check = "directory" any mail with one sender does, unless the server has filed it
    as junk and says that it is forged.
    """
    if not mail.sender or mail.is_relayed:
        return bool(mail.sender)
    if settings.sender_check == "directory":
        return not (is_junk and any(FAILURE.search(_plain(each)) for each in mail.authentication))
    results = _our_providers(mail.authentication, settings)
    # Exchange does not run DMARC between colleagues. It marks their mail instead, and removes
    # that mark from mail that comes from outside; other providers would let it through.
    is_colleague = settings.provider == "microsoft" and mail.internal
    return _vouch_for(results, mail.sender, also=("none",) * is_colleague)


def as_first_sent(mail: Mail, settings: MailSettings, desk_address: str) -> Mail:
    """Give a mail its sender back, if the desk's address is a Google Group that put its own name.

    Google must vouch for the group, and the group must not say that the sender failed.
    """
    relay, results = mail.relay, _our_providers(mail.authentication, settings)
    if not relay or mail.sender != desk_address or relay.sender == desk_address:
        return mail
    is_googles = settings.sender_check == "dmarc" and _is_from(results, "google")
    is_proved = not relay.authentication or _vouch_for([relay.authentication], relay.sender)
    if not (is_googles and is_proved and _vouch_for(results, desk_address)):
        return mail
    others = tuple(each for each in mail.other_senders if each != desk_address)
    return replace(mail, sender=relay.sender, other_senders=others, is_relayed=True)


def _our_providers(results: Sequence[str], settings: MailSettings) -> Sequence[str]:
    """Return the headers to believe. Google and Microsoft write only one."""
    if settings.authserv_id:
        name = settings.authserv_id.lower()
        run = list(takewhile(lambda each: _server_of(each) == name, results))
        return run[:1] if any(name in names for names in AUTHSERV_IDS.values()) else run
    return results[:1] if not settings.provider or _is_from(results, settings.provider) else ()


def _vouch_for(results: Sequence[str], sender: str, also: Sequence[str] = ()) -> bool:
    """Say whether there is a DMARC verdict, and each one is a pass for the sender's domain."""
    # Microsoft's best guess is a pass for a domain that publishes no DMARC record.
    passes = {"pass", *also, *["bestguesspass"] * _is_from(results, "microsoft")}
    verdicts = [
        (verdict[1], JUDGED_DOMAIN.findall(clause))
        for each in results
        for clause in _plain(each).split(";")
        if (verdict := VERDICT.match(clause))
    ]
    return bool(verdicts) and all(
        verdict in passes and len(judged) == 1 and _covers(judged[0], sender)
        for verdict, judged in verdicts
    )


def _covers(judged: str, sender: str) -> bool:
    """Say whether a domain is the sender's, or one above it in the same organisation."""
    domain = domain_of(sender)
    is_above = domain.endswith(f".{judged}")
    return judged == domain or (
        is_above and organisation_of(f"@{judged}") == organisation_of(sender)
    )


def _is_from(results: Sequence[str], provider: str) -> bool:
    return bool(results) and _server_of(results[0]) in AUTHSERV_IDS[provider]


def _server_of(result: str) -> str:
    first = _plain(result).partition(";")[0]
    return "" if "=" in first else first.strip().partition(" ")[0]


def _plain(result: str) -> str:
    """Drop comments and quoted strings: they repeat the sender's words, which may ape a verdict."""
    return without_free_text(result.lower())
