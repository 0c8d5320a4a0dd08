"""Tell from an SMTP server's refusal whether our account is at fault, and not the mail."""

import re

# Our sender may not send, may not send outside, or has been blocked.
_OF_THE_ACCOUNT = re.compile(
    r"send ?as ?denied|send as this sender|sender (address )?(rejected|verify failed|denied)"
    r"|not owned by|client host rejected|client (was )?not authenticated|authentication required"
    r"|relay(ing)? (access |is )?(denied|not (permitted|allowed))|(unable|permitted) to relay"
    r"|invalid credentials for relay|bad outbound sender|outbound ?spam|invalid ?license"
    r"|\b5\.(2\.25\d|7\.(57|60|64|23[23]|70[58]|750))\b",
    re.IGNORECASE,
)
# Exchange stores what we submit in our own mailbox, and names the exception that this raised.
_OF_OUR_MAILBOX = re.compile(
    r"STOREDRV\.Submi|mailbox (is )?full|over ?quota|quota ?exceeded|\b5\.2\.2\b", re.IGNORECASE
)
_OF_THE_MAIL = re.compile(
    r"SubmissionExceeded|MessageTooBig|InvalidRecipients|ConversionFailed|CorruptData",
    re.IGNORECASE,
)


def is_about_our_account(words: str, *, answers_a_recipient: bool) -> bool:
    """Say whether a refusal blames our account. At RCPT, a full mailbox is the recipient's."""
    if _OF_THE_ACCOUNT.search(words):
        return True
    is_our_mailbox = _OF_OUR_MAILBOX.search(words) and not _OF_THE_MAIL.search(words)
    return bool(is_our_mailbox) and not answers_a_recipient
