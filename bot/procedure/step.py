"""Collect the entries that one event adds, over a working copy of the case."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from bot.procedure.case import Consultation
from bot.procedure.events import Context, Origin
from bot.procedure.facts import DESK, Corrected, Entry, Fact, Letter, LetterSent, Redated
from bot.procedure.replay import apply, replay
from bot.procedure.submission import StoredFile
from bot.procedure.terms import Audience, Kind, Topic


class Step:
    def __init__(self, history: Sequence[Entry], origin: Origin, context: Context) -> None:
        self.history = list(history)
        self.case = replay(history)
        self.origin = origin
        self.context = context
        self.today = context.today
        self.rules = self.case.rules
        self.files: tuple[StoredFile, ...] = ()  # for the next letter to an operator
        self.added: list[Entry] = []
        self._decision = history[-1].number + 1

    def record(self, fact: Fact, clause: str | None) -> int:
        """Add something that the event's author did, on the event's date."""
        return self._append(fact, clause, self.origin)

    def establish(
        self, fact: Fact, clause: str | None, on: date | None = None, evidence: str | None = None
    ) -> int:
        """Add something that the desk does or finds."""
        return self._append(fact, clause, Origin(on or self.today, DESK, evidence))

    def record_as_sent(self, kind: Kind, clause: str, to: Consultation) -> None:
        """Add a letter that left by other means, on the event's date."""
        letter = Letter(kind=kind, to=Audience.OPERATOR, party=to.party, version=to.version)
        self.record(LetterSent(entry=self.record(letter, clause)), "4.4.5")

    def write(self, kind: Kind, clause: str | None, to: Consultation, **details: Any) -> int:
        """Issue a letter to an operator."""
        files, self.files = self.files, ()
        return self._letter(kind, clause, Audience.OPERATOR, to, {"files": files, **details})

    def notify(
        self, kind: Kind, clause: str, about_party: Consultation | None = None, /, **details: Any
    ) -> None:
        """Issue a letter to our administration, unless this may be no request at all."""
        if kind is Kind.RECTIFICATION or not self.case.is_unconfirmed:
            self._letter(kind, clause, Audience.ADMINISTRATION, about_party, details)

    def tell_staff(
        self,
        kind: Kind,
        topic: Topic | None,
        clause: str | None,
        about_party: Consultation | None = None,
        /,
        **details: Any,
    ) -> int:
        return self._letter(kind, clause, Audience.STAFF, about_party, {"topic": topic, **details})

    def alert(
        self,
        topic: Topic,
        clause: str | None,
        about_party: Consultation | None = None,
        /,
        **details: Any,
    ) -> int:
        return self.tell_staff(Kind.STAFF_ALERT, topic, clause, about_party, **details)

    def _letter(
        self,
        kind: Kind,
        clause: str | None,
        to: Audience,
        consultation: Consultation | None,
        details: dict[str, Any],
    ) -> int:
        if self.case.is_incoming:
            consultation = self.case.requester
        fields: dict[str, Any] = {"version": self.case.standing.number}
        if consultation:
            fields |= {"party": consultation.party, "round": consultation.round}
        if consultation and not self.case.is_incoming:
            fields["version"] = consultation.version
        return self.establish(Letter(kind=kind, to=to, **fields | details), clause)

    def _append(self, fact: Fact, clause: str | None, origin: Origin) -> int:
        entry = Entry(
            number=self.history[-1].number + 1,
            decision=self._decision,
            on=origin.on,
            actor=origin.actor,
            clause=clause,
            evidence=origin.evidence,
            fact=fact,
        )
        self.history.append(entry)
        self.added.append(entry)
        if isinstance(fact, Corrected | Redated):
            self.case = replay(self.history)
        else:
            apply(self.case, entry)
        return entry.number
