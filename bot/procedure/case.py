"""Where a case stands. Only `replay` builds and changes these."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from bot.procedure.facts import (
    Drafted,
    Ended,
    Entry,
    FormReceived,
    Letter,
    LetterSent,
    ProposalStudied,
    Proposed,
    ReplyHeld,
    Studied,
)
from bot.procedure.submission import Submission, goes_through_administration, station_name
from bot.procedure.terms import Audience, Direction, Kind, Outcome, Verdict
from config.countries import Country
from config.operators import Operator
from config.rulebook import Days, Rulebook
from forms.sector import Action, Sector

_NOT_OF_THE_STATION = {"filled_on", "operator", "contact", "phone", "fax", "email"}


@dataclass
class Version:
    """One sending of the form to this desk."""

    number: int
    round: int
    received: FormReceived
    received_on: date
    acknowledged_on: date | None = None
    study: Studied | None = None
    entry: int = 0
    is_redated: bool = False
    is_acknowledged_by_hand: bool = False
    is_position_confirmed: bool = False

    @property
    def is_position_in_doubt(self) -> bool:
        is_found = self.study is not None and self.study.is_position_in_doubt
        return is_found and not self.is_position_confirmed

    @property
    def counts_from_receipt(self) -> bool:
        """Whether our period runs from its own date, since the desk learnt of it only later."""
        return (self.received.is_forwarded or self.is_redated) and not self.is_acknowledged_by_hand

    @property
    def submission(self) -> Submission:
        return self.received.submission

    @property
    def sectors(self) -> tuple[Sector, ...]:
        return self.submission.sectors

    @cached_property
    def stations(self) -> dict[str, list[Sector]]:
        """Its sectors, by the name of their station."""
        found: dict[str, list[Sector]] = {}
        for sector in self.sectors:
            found.setdefault(station_name(sector), []).append(sector)
        return found

    def has_alike(self, name: str, other: "Version") -> bool:
        """Say whether both have this station, with the same values."""
        if other is self:
            return name in self.stations
        ours, theirs = (
            [sector.model_dump(exclude=_NOT_OF_THE_STATION) for sector in v.stations.get(name, ())]
            for v in (self, other)
        )
        return bool(ours) and ours == theirs

    @property
    def is_notice(self) -> bool:
        return self.received.is_notice or self.submission.actions == {Action.SUP}

    @property
    def is_complaint(self) -> bool:
        return Action.EXI in self.submission.actions

    @property
    def is_only_a_complaint(self) -> bool:
        return self.submission.actions - {Action.SUP} == {Action.EXI}


@dataclass
class Posting:
    """A letter, and what became of it."""

    entry: int
    letter: Letter
    clause: str | None
    issued_on: date
    sent_on: date | None = None
    proof: LetterSent | None = None
    failed: set[str] = field(default_factory=set)
    bounced_at: int | None = None  # the entry that showed it reached nobody
    replaced: bool = False
    decision: int = 0
    first_issued_on: date | None = None  # if it has been written again since
    is_rejected: bool = False
    rectified_in: int | None = None  # the decision that last did so
    is_void: bool = False  # a rectification took it back
    study: Studied | None = None  # of its form, when it was written

    @property
    def is_waiting(self) -> bool:
        return not (self.sent_on or self.bounced_at or self.is_rejected)

    def is_late_on(self, day: date) -> bool:
        """Say whether it was written in time, and its last day has passed by then."""
        send_by = self.letter.send_by
        return send_by is not None and (self.first_issued_on or self.issued_on) <= send_by < day

    @property
    def reached_on(self) -> date | None:
        return None if self.bounced_at else self.sent_on


@dataclass
class Dispute:
    entry: int
    opposed_on: date
    words: str
    version: int  # the latest that has been opposed
    number: str | None  # of their latest opposition
    extended_until: date | None = None


@dataclass
class Opposition:
    """The latest opposition in time, ours or theirs. It outlives revisions of the form (4.4.8)."""

    words: str
    is_by_staff: bool
    is_lifted: bool = False


@dataclass
class Proposal:
    """The changes to our form that came with their latest opposition."""

    entry: int
    proposed: Proposed
    study: ProposalStudied | None = None


@dataclass(frozen=True)
class AgreedStation:
    version: int  # that has the values which were agreed
    on: date


@dataclass
class Waiting:
    entry: int
    reply: ReplyHeld
    on: date
    evidence: str | None


@dataclass
class Consultation:
    """Our dealings with one operator. An incoming case has one: with the requester."""

    operator: Operator
    their_ref: str | None = None
    version: int = 0  # the latest that they have sent or been sent
    round: int = 0
    clock_round: int = 0  # the round from which the periods count
    clock_entry: int = 0
    heard_at: int = 0  # the entry of their latest word on the current form
    waiting: dict[int, Waiting] = field(default_factory=dict)
    dispute: Dispute | None = None
    opposed_late_on: date | None = None
    ending: Ended | None = None
    ended_on: date | None = None
    agreed: dict[str, AgreedStation] = field(default_factory=dict)  # in a partial answer, by name
    extended_until: date | None = None  # no period of the consulted operator ends earlier
    is_past_checked: bool = False  # staff say that nothing happened before the desk had the case
    taken_back: set[str] = field(default_factory=set)  # the numbers of letters of theirs
    # Outgoing only.
    versions_sent: dict[int, int] = field(default_factory=dict)  # by round
    period_to_oppose: Days | None = None
    acknowledged_on: date | None = None
    returned: bool = False
    proposal: Proposal | None = None
    # Incoming only: the versions from which the lenient and the strict count run.
    clock_version: int = 0
    strict_version: int = 0
    opposition: Opposition | None = None

    @property
    def party(self) -> str:
        return self.operator.name

    @property
    def outcome(self) -> Outcome | None:
        return self.ending.outcome if self.ending else None

    @property
    def is_undecided(self) -> bool:
        return not (self.ending or self.dispute)

    @property
    def opposition_stands(self) -> bool:
        return self.opposition is not None and not self.opposition.is_lifted

    @property
    def queries(self) -> dict[int, Waiting]:
        """The guard's open questions, by the number of their mail."""
        return {each.reply.mail.id: each for each in self.waiting.values() if each.reply.mail}


@dataclass
class Case:
    ref: str
    direction: Direction
    rules: Rulebook
    opened_on: date
    follows: str | None
    entries: list[Entry] = field(default_factory=list)  # those that count
    versions: list[Version] = field(default_factory=list)
    consultations: dict[str, Consultation] = field(default_factory=dict)
    postings: dict[int, Posting] = field(default_factory=dict)
    study_is_due: bool = False
    outcome: Outcome | None = None
    concluded_on: date | None = None
    ratified_on: date | None = None
    in_service: dict[str, date] = field(default_factory=dict)  # by station name
    extended_until: date | None = None
    expired: bool = False
    is_confirmed: bool = False  # as a request: by a form that is surely theirs, or by staff
    drafts: dict[int, Drafted] = field(default_factory=dict)  # by entry
    adopted_on: date | None = None
    file_number: str | None = None  # at our administration
    # Those that concluded, or expired, ahead of the rest.
    concluded_stations: dict[str, AgreedStation] = field(default_factory=dict)
    expired_stations: set[str] = field(default_factory=set)

    @property
    def is_incoming(self) -> bool:
        return self.direction is Direction.INCOMING

    @property
    def is_unconfirmed(self) -> bool:
        """Whether it may be no request at all. The administration then hears nothing of it."""
        return self.is_incoming and not self.is_confirmed

    @property
    def is_held(self) -> bool:
        """Whether its form came in mail that nobody has vouched for yet."""
        return self.is_unconfirmed and any(version.received.is_held for version in self.versions)

    @property
    def is_reported(self) -> bool:
        """Whether the administration has been told of its start, by the desk or before it."""
        return bool(self.adopted_on or self.letters(Kind.START_NOTICE))

    @property
    def known_since(self) -> date:
        """The day from which the desk has seen all that happened."""
        forwarded = (v.acknowledged_on for v in self.versions if v.counts_from_receipt)
        return self.adopted_on or max(filter(None, forwarded), default=date.min)

    @property
    def has_draft_opposition(self) -> bool:
        return any(draft.verb == "oppose" for draft in self.drafts.values())

    @property
    def open_proposals(self) -> list[tuple[Consultation, Proposal]]:
        """Those that would change our standing form, from operators who still oppose it."""
        return [
            (each, each.proposal)
            for each in self.consultations.values()
            if each.proposal and each.proposal.proposed.version == self.standing.number
            if each.dispute and not each.ending
        ]

    @property
    def proposal_to_study(self) -> Proposal | None:
        return next((each for _, each in self.open_proposals if not each.study), None)

    @property
    def requester(self) -> Consultation:
        """The one consultation of an incoming case."""
        (consultation,) = self.consultations.values()
        return consultation

    @property
    def latest(self) -> Version:
        return self.versions[-1]

    @property
    def complete_versions(self) -> list[Version]:
        return [version for version in self.versions if version.submission.is_complete]

    @property
    def standing(self) -> Version:
        """The project as it stands: the latest complete form, if there is any."""
        return (self.complete_versions or self.versions)[-1]

    @property
    def last_studied(self) -> Version | None:
        """The latest version whose study did not fail."""
        studied = (v for v in reversed(self.versions) if v.study)
        return next((v for v in studied if v.study and v.study.verdict is not Verdict.FAILED), None)

    @property
    def is_referred(self) -> bool:
        return bool(self.standing.sectors) and not self.direct_sectors(self.standing)

    @property
    def unasked(self) -> set[Country]:
        """Countries that our form must be coordinated with, and where nobody has been asked."""
        required = self.standing.study.unrepresented if self.standing.study else ()
        return set(required) - {each.operator.country for each in self.consultations.values()}

    @property
    def coordinated_stations(self) -> dict[str, AgreedStation]:
        """Each station whose coordination has concluded, by itself or with the case."""
        found, standing = dict(self.concluded_stations), self.standing
        if self.outcome and self.outcome.is_coordinated and self.concluded_on:
            rest = standing.stations.keys() - self.unchanged(found, standing)
            last = AgreedStation(standing.number, self.concluded_on)
            found |= {name: last for name in standing.stations if name in rest}
        return found

    @property
    def is_our_opposition_unsent(self) -> bool:
        """Whether we have written an opposition, and the requester has had none."""
        kinds = (entry.fact.kind for entry in self.entries if isinstance(entry.fact, Letter))
        return Kind.OPPOSITION in kinds and not any(
            each.reached_on for each in self.letters(Kind.OPPOSITION)
        )

    def is_all_agreed(self, consultation: Consultation) -> bool:
        """Say whether a revision has left only the stations that a partial answer agreed to."""
        return bool(consultation.agreed) and not self.open_sectors(consultation, self.standing)

    def has_expired(self, station: str) -> bool:
        return self.expired or station in self.expired_stations

    def version(self, number: int) -> Version:
        return self.versions[number - 1]

    def unchanged(self, agreed: dict[str, AgreedStation], version: Version) -> list[str]:
        """Return those of some agreed stations that a version has just as they were agreed."""
        return [n for n, each in agreed.items() if version.has_alike(n, self.version(each.version))]

    def open_sectors(self, consultation: Consultation, version: Version) -> list[Sector]:
        """Return the sectors that a consultation has not agreed. A changed one is open (3.7)."""
        agreed = set(self.unchanged(consultation.agreed, version))
        return [sector for sector in version.sectors if station_name(sector) not in agreed]

    def referred_sectors(self, version: Version) -> list[Sector]:
        return [s for s in version.sectors if goes_through_administration(s, self.rules)]

    def direct_sectors(self, version: Version) -> list[Sector]:
        """Return the sectors that operators coordinate between themselves (1.4)."""
        return [s for s in version.sectors if not goes_through_administration(s, self.rules)]

    def letters(self, kind: Kind, party: str | None = None, after: int = 0) -> list[Posting]:
        return [
            posting
            for posting in self.postings.values()
            if posting.letter.kind is kind
            and posting.entry > after
            and party in (None, posting.letter.party)
            and not posting.replaced
        ]

    def bounced(self) -> list[Posting]:
        """Outside letters that reached nobody, unless they have been overtaken since."""
        return [
            posting
            for posting in self.postings.values()
            if posting.bounced_at
            and not posting.replaced
            and posting.letter.to is not Audience.STAFF
            and not self._no_longer_matters(posting.letter, posting.bounced_at)
        ]

    def addresses_of(self, consultation: Consultation) -> set[str]:
        """Return an operator's addresses, those written to since the case began included."""
        addresses = set(consultation.operator.email)
        for posting in self.postings.values():
            letter, proof = posting.letter, posting.proof
            if proof and letter.to is Audience.OPERATOR and letter.party == consultation.party:
                addresses.update(proof.recipients)
        return addresses

    def first_writing_of(self, posting: Posting) -> Posting:
        """Return the bounced letter that this one stands in for, or else this one."""
        while posting.letter.replaces in self.postings:
            posting = self.postings[posting.letter.replaces or 0]
        return posting

    def decided_with(self, posting: Posting) -> list[Entry]:
        """Return the entries that were written together with a letter, and still count."""
        return [entry for entry in self.entries if entry.decision == posting.decision]

    def has_issued(self, key: str) -> bool:
        return any(posting.letter.key == key for posting in self.postings.values())

    def _no_longer_matters(self, letter: Letter, bounced_at: int) -> bool:
        if letter.to is not Audience.OPERATOR:
            return False
        consultation = self.consultations[letter.party or ""]
        # They have no way of knowing that they miss an opposition.
        is_answered = consultation.heard_at > bounced_at and letter.kind is not Kind.OPPOSITION
        return is_answered or letter.round < consultation.clock_round
