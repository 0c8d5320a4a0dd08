"""A case's history, deadlines and tasks as plain sentences, in English, Spanish or Portuguese."""

import re
from datetime import date

import templates
from bot.letters.contents import Correspondence
from bot.procedure import Case, Entry, facts
from bot.procedure.agenda import Deadline, Task
from bot.procedure.submission import station_name
from bot.procedure.terms import Audience, Doubt, Verdict

_CATALOGUE = "timeline"
_MOST_QUOTED = 300  # characters
_MOST_NAMED = 6  # stations
_PLAIN = "plain"
# Questions that the desk raises by itself, with no reply before them.
_WORDED_APART = (Doubt.UNPLACED_MAIL, Doubt.OPPOSITION_STANDS, Doubt.BEFORE_THE_DESK)

# The field whose value picks one of a fact's sentences.
_VARIANT_FIELDS = {
    facts.Opened: "direction",
    facts.Heard: "word",
    facts.ReplySettled: "word",
    facts.Ended: "outcome",
    facts.Concluded: "outcome",
    facts.Noted: "what",
}


def describe_entry(entry: Entry, case: Case, language: str) -> str:
    """One line: what happened, and the beginning of any words that came with it."""
    sentence, words = state_entry(entry, case, language), shorten(words_of(entry), _MOST_QUOTED)
    return f"{sentence} {_say(language, 'quotation', words=words)}" if words else sentence


def state_entry(entry: Entry, case: Case, language: str) -> str:
    """What happened, with none of anybody's own words."""
    fact = entry.fact
    variant = _variant(fact, case)
    key = _question_key(entry, case) or ".".join(filter(None, ("fact", fact.type, variant)))
    values = {**dict(fact), "incoming": case.is_incoming, **_details(entry, case, language)}
    return _say(language, key, **values)


def words_of(entry: Entry) -> str:
    """The free text of an entry: a person's words, a mail server's reason, or a study's error."""
    if isinstance(entry.fact, facts.Drafted):  # its reason is one of ours
        return entry.fact.words
    texts = (getattr(entry.fact, field, "") for field in ("words", "reason", "error"))
    return next(filter(None, texts), "")


def describe_deadline(deadline: Deadline, today: date, language: str) -> str:
    day = deadline.on(today)
    return _say(
        language,
        "deadline",
        duty=describe_duty(deadline, language),
        day=day,
        when=describe_distance(day, today, language),
        clause=clause_of(deadline, today),
        fallback=deadline.fallback if deadline.fallback != day else None,
    )


def clause_of(deadline: Deadline, today: date) -> str | None:
    """Return the clause to cite for a deadline, or None while its longer reading applies.

    A deadline's clause is that of its shorter reading, and does not explain the longer one.
    """
    return deadline.clause if deadline.on(today) == deadline.last_day else None


def describe_duty(deadline: Deadline, language: str) -> str:
    """Who must do what, with no date and no full stop."""
    return _say(language, f"duty.{deadline.duty}", party=deadline.party, entry=deadline.entry)


def describe_distance(day: date, today: date, language: str) -> str:
    """Say how far off a day is, such as "tomorrow", "in 3 days" or "2 days ago"."""
    days = (day - today).days
    near = {-1: "yesterday", 0: "today", 1: "tomorrow"}
    return _say(language, f"when.{near.get(days, 'ahead' if days > 0 else 'ago')}", days=abs(days))


def describe_task(task: Task, language: str) -> str:
    doubt = _say(language, f"doubt.{task.doubt}") if task.doubt else None
    key = task.doubt if task.doubt in _WORDED_APART else task.chore
    names = {"party": task.party, "entry": task.entry, "mail": task.mail}
    return _say(language, f"task.{key}", doubt=doubt, **names)


def describe_correspondence(mail: Correspondence, language: str) -> str:
    return _say(language, "correspondence", mail=mail)


def shorten(text: str, most: int) -> str:
    """One line of at most `most` printable characters, safe to show in a terminal."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    line = " ".join(printable.split())
    return line if len(line) <= most else f"{line[: most - 1].rstrip()}…"


def _question_key(entry: Entry, case: Case) -> str | None:
    """Return the phrase for a question that the desk raised by itself, or for its answer."""
    fact = question = entry.fact
    if isinstance(fact, facts.ReplySettled):
        question = next((e.fact for e in case.entries if e.number == fact.entry), fact)
    if not (isinstance(question, facts.ReplyHeld) and question.doubt in _WORDED_APART):
        return None
    if not isinstance(fact, facts.ReplySettled):
        return f"question.{question.doubt}.asked"
    if question.doubt is not Doubt.UNPLACED_MAIL:
        return f"question.{question.doubt}.{fact.word}"
    return f"question.{question.doubt}.withdrawn" if entry.actor == facts.DESK else None


def _variant(fact: facts.Fact, case: Case) -> str | None:
    match fact:
        case facts.FormReceived():
            return _kind_of_form(fact)
        case facts.Studied() if case.is_incoming or fact.verdict is Verdict.FAILED:
            return fact.verdict
        case facts.Studied():
            return "required" if fact.required else "not-required"
    field = _VARIANT_FIELDS.get(type(fact))
    return str(getattr(fact, field)) if field else None


def _kind_of_form(fact: facts.FormReceived) -> str:
    kinds = (
        (fact.is_held, "held"),
        (fact.submission.is_picture, "picture"),
        (not fact.submission.is_complete, "incomplete"),
        (fact.is_transcript, "transcript"),
        (fact.is_notice, "notice"),
    )
    return next((kind for applies, kind in kinds if applies), "complete")


def _details(entry: Entry, case: Case, language: str) -> dict[str, object]:
    """What a sentence needs beyond its fact's own fields."""
    match fact := entry.fact:
        case facts.FormReceived():
            earlier = (each for each in case.entries if each.number <= entry.number)
            version = sum(isinstance(each.fact, facts.FormReceived) for each in earlier)
            names = dict.fromkeys(station_name(sector) for sector in fact.submission.sectors)
            return {"version": version, "stations": _some(list(names), language)}
        case facts.SilenceProved():
            return {"count": sum(len(group.ids) for group in fact.mails)}
        case (
            facts.EnteredService()
            | facts.PartlyAgreed()
            | facts.StationsConcluded()
            | facts.Expired()
        ):
            return {"stations": _some(list(fact.stations), language)}
        case facts.ReplyHeld():
            return {"doubt": _say(language, f"doubt.{fact.doubt}")}
        case facts.Letter():
            return _letter(fact, language)
        case (
            facts.LetterSent()
            | facts.LetterBounced()
            | facts.LetterRepeated()
            | facts.LetterReissued()
            | facts.LetterRejected()
        ):
            if posting := case.postings.get(fact.entry):
                return _letter(posting.letter, language)
            what = _say(language, "voided-letter", entry=fact.entry)
            return {"what": what, "addressee": None, "last_day": None}
    return {}


def _letter(letter: facts.Letter, language: str) -> dict[str, object]:
    topics = templates.phrases(language, _CATALOGUE)["letter"][letter.kind]
    topic = letter.topic if letter.topic in topics else _PLAIN
    what = _say(language, f"letter.{letter.kind}.{topic}")
    is_about_party = letter.party and letter.to is not Audience.OPERATOR
    return {
        "what": f"{what} ({letter.party})" if is_about_party else what,
        "addressee": _say(language, f"addressee.{letter.to}", party=letter.party),
        "last_day": letter.last_day,
    }


def _some(names: list[str], language: str) -> str:
    more = max(len(names) - _MOST_NAMED, 0)
    return _say(language, "some", names=names[:_MOST_NAMED], more=more)


def _say(language: str, key: str, /, **values: object) -> str:
    text = templates.phrase(language, _CATALOGUE, key, **values)
    # A name such as "Ltda." at the end of a sentence brings its own full stop.
    return shorten(re.sub(r"(?<!\.)\.\.$", ".", text), len(text))
