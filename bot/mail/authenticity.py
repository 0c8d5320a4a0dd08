"""Whether a mail comes from the address that it shows.

Anyone can write an Authentication-Results header, but our provider adds its own above those.
So only the topmost one is read.
"""

import re

from bot.mail.addresses import without_free_text
from bot.mail.message import Mail
from config.mail import MailSettings
from config.operators import domain_of

# Microsoft's header usually names no server.
AUTHSERV_IDS = {"google": ("mx.google.com",), "microsoft": ("", "mx.microsoft.com")}
VERDICT = re.compile(r"\s*dmarc\s*=\s*(\w+)")
JUDGED_DOMAIN = re.compile(r"\sheader\.from\s*=\s*([^\s;]+)")


def is_authentic(mail: Mail, settings: MailSettings) -> bool:
    """Say whether a mail comes from the address that it shows.

    Always true under sender_check = "directory", if the mail has one sender.
    """
    if not mail.sender or settings.sender_check == "directory":
        return bool(mail.sender)
    # Comments and quoted strings repeat the sender's own words, which may imitate a verdict.
    clauses = without_free_text(mail.authentication.lower()).split(";")
    if not _is_our_provider(clauses[0], settings):
        return False
    verdicts = {
        (verdict[1], *JUDGED_DOMAIN.findall(clause))
        for clause in clauses
        if (verdict := VERDICT.match(clause))
    }
    domain = domain_of(mail.sender)
    # Exchange does not run DMARC between colleagues. It marks their mail instead, and removes
    # that mark from mail that comes from outside; other providers would let it through.
    is_colleague = settings.provider == "microsoft" and mail.internal
    return verdicts == {("pass", domain)} or (is_colleague and verdicts == {("none", domain)})


def _is_our_provider(first_clause: str, settings: MailSettings) -> bool:
    name = "" if "=" in first_clause else first_clause.strip().partition(" ")[0]
    if settings.authserv_id:
        return name == settings.authserv_id.lower()
    return settings.provider is None or name in AUTHSERV_IDS[settings.provider]
