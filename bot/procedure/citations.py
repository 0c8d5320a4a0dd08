"""Write and read the evidence by which an entry points to the mail that shows it."""

_PREFIX = "mail:"


def cite_mail(mail_id: int) -> str:
    return f"{_PREFIX}{mail_id}"


def cited_mail(evidence: str | None) -> int | None:
    number = (evidence or "").removeprefix(_PREFIX)
    return int(number) if evidence != number and number.isdecimal() else None
