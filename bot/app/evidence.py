"""How an entry of the history points to the mail that shows it."""

_PREFIX = "mail:"


def of_mail(mail_id: int) -> str:
    return f"{_PREFIX}{mail_id}"


def mail_id(evidence: str | None) -> int | None:
    number = (evidence or "").removeprefix(_PREFIX)
    return int(number) if evidence != number and number.isdecimal() else None
