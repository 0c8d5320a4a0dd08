"""A case played through the real procedure, keeping each letter as the worker would get it."""

from datetime import timedelta
from typing import Any, Self

from bot.letters.contents import CaseLetter, Office
from bot.letters.specimens.cast import SCREENING, START, STUDY, Cast
from bot.procedure import (
    Adoption,
    Clues,
    Context,
    Entry,
    Event,
    MailEvidence,
    Order,
    Origin,
    Reply,
    Sweep,
    Verb,
    decide,
    facts,
    next_timer,
    open_case,
    protocol,
    replay,
)
from bot.procedure.submission import Submission
from bot.procedure.terms import Audience, Direction, DraftReason, Kind, Verdict, Word
from config.rulebook import default_rulebook
from config.settings import Policy

TOKEN = "specimenkey0000"
THEIR_REF = "REF-2026-0042"


def letter_number(office: Office, count: int) -> str:
    return protocol.letter_number(office.settings.desk.prefix, START.year, count)


class Play:
    """A specimen case being played.

    Each step returns the play, so that a story is one expression.
    """

    def __init__(self, office: Office, direction: Direction, **policy: Any) -> None:
        self.cast = Cast.of(office)
        self.letters: list[CaseLetter] = []
        self._office, self._policy = office, Policy(**policy)
        self._is_ours = direction is Direction.OUTGOING
        self._opened = facts.Opened(
            ref=f"{office.settings.desk.prefix}-{START.year}-0001",
            direction=direction,
            rules=default_rulebook(),
            requester=None if self._is_ours else self.cast.them,
        )
        self._history: list[Entry] = []
        self._today = START
        self._is_posting = True
        self._mail: list[MailEvidence] = []

    def form(
        self, submission: Submission | None = None, days_ago: int = 0, **changes: object
    ) -> Self:
        submission = submission or self.cast.form(is_ours=self._is_ours, **changes)
        their_ref = None if self._is_ours else THEIR_REF
        return self.happen(facts.FormReceived(submission=submission, their_ref=their_ref), days_ago)

    def study(self, verdict: Verdict = Verdict.CONFLICT, **findings: Any) -> Self:
        usual: dict[str, Any] = {"report": STUDY if verdict is Verdict.CONFLICT else None}
        version = replay(self._history).standing.number
        return self.happen(facts.Studied(version=version, verdict=verdict, **usual | findings))

    def screen(self, **findings: Any) -> Self:
        usual = {"screening": SCREENING, "required": True, "affected": (self.cast.them,)}
        return self.study(Verdict.UNKNOWN, **usual | findings)

    def hear(self, word: Word, words: str = "", days_ago: int = 0, **details: Any) -> Self:
        reply = Reply(self.cast.them.name, word, words, their_ref=THEIR_REF, **details)
        return self.happen(reply, days_ago)

    def proposal(self, **changes: object) -> Self:
        form = self.cast.form(is_ours=True, **changes)
        self.hear(Word.OPPOSITION, is_certain=True, forms=(form.sectors,))
        proposal = replay(self._history).proposal_to_study
        assert proposal
        return self.happen(
            facts.ProposalStudied(entry=proposal.entry, verdict=Verdict.CLEAR, submission=form)
        )

    def order(
        self, verb: Verb, words: str = "", draft: DraftReason | None = None, **details: Any
    ) -> Self:
        return self.happen(Order(verb, words, draft=draft, **details))

    def adopt(self, days_ago: int) -> Self:
        form = facts.FormReceived(submission=self.cast.form(is_ours=self._is_ours))
        return self.happen(Adoption(form, (self.cast.them,) * self._is_ours), days_ago)

    def held_form(self) -> Self:
        return self.happen(
            facts.FormReceived(submission=self.cast.form(is_ours=False), is_held=True)
        )

    def unplaced_mail(self, words: str) -> Self:
        sender = self.cast.them.email[0]
        clues = Clues(addresses=(sender,), excerpt=words)
        self._mail.append(MailEvidence(1, self._today, sender, words, clues))
        return self

    def bounce(self, kind: Kind) -> Self:
        entry = replay(self._history).letters(kind)[-1].entry
        addresses = self.cast.them.email
        return self.happen(
            facts.LetterBounced(entry=entry, addresses=addresses, reason="550 5.1.1")
        )

    def wait(self, days: int) -> Self:
        last_day = self._today + timedelta(days)
        while self._today < last_day:
            due = next_timer(replay(self._history)) or last_day
            self._today = min(max(due, self._today + timedelta(1)), last_day)
            self.happen(Sweep())
        return self

    def posting(self, *, works: bool) -> Self:
        self._is_posting = works
        return self._post()

    def happen(self, event: Event, days_ago: int = 0) -> Self:
        origin = Origin(self._today - timedelta(days_ago))
        context = Context(self._today, self._policy, self._today - timedelta(1), mail=self._mail)
        if self._history:
            added = decide(self._history, event, origin, context)
        else:
            assert isinstance(event, facts.FormReceived | Adoption)
            added = open_case(self._opened, event, origin, context)
        self._history += added
        for entry in added:
            if isinstance(entry.fact, facts.Letter):
                self._keep(entry.number, entry.fact)
        return self if isinstance(event, facts.LetterSent) else self._post()

    def _keep(self, entry: int, letter: facts.Letter) -> None:
        count = 1 + sum(kept.number is not None for kept in self.letters)
        is_internal = letter.to is Audience.STAFF
        number, token = (None, TOKEN) if is_internal else (letter_number(self._office, count), None)
        self.letters.append(CaseLetter(replay(self._history), entry, number, token, self.cast.load))

    def _post(self) -> Self:
        postings = replay(self._history).postings
        for kept in list(self.letters) if self._is_posting else ():
            posting = postings[kept.entry]
            if not (posting.sent_on or posting.bounced_at):
                self.happen(self._sending(kept, posting.letter.to))
        return self

    def _sending(self, kept: CaseLetter, to: Audience) -> facts.LetterSent:
        settings = self._office.settings
        recipients = {
            Audience.OPERATOR: self.cast.them.email,
            Audience.ADMINISTRATION: settings.administration.email,
            Audience.STAFF: settings.desk.staff,
        }
        return facts.LetterSent(
            entry=kept.entry,
            number=kept.number,
            message_id=f"<specimen.{kept.entry}.{settings.desk.address}>",
            recipients=recipients[to],
        )
