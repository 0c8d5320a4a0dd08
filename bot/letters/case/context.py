"""What a letter of a case is about: the names that its template can use."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from bot.letters.case.changes import changes
from bot.letters.case.correspondence import Exchange, exchanges
from bot.letters.case.findings import Findings, Studies
from bot.letters.case.proposal import TheirProposal, describe_proposal
from bot.letters.contents import CaseLetter
from bot.letters.parts.problems import Line, problem_lines
from bot.letters.parts.stations import Stations
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Case, facts
from bot.procedure.case import Consultation, Posting, Version
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.incoming.our_proposal import is_our_proposal, proposal_in
from bot.procedure.outgoing.follow_up import their_period
from bot.procedure.outgoing.restart import restart_reason
from bot.procedure.replay import replay_for_letter
from bot.procedure.submission import station_name
from bot.procedure.terms import Audience, Kind, Topic, Verdict
from config.operators import Operator
from config.rulebook import Days
from forms.sector import Sector


@dataclass
class LetterContext:
    renderer: Renderer
    source: CaseLetter
    case: Case
    letter: facts.Letter
    clause: str | None
    issued_on: date

    @classmethod
    def of(cls, renderer: Renderer, source: CaseLetter) -> "LetterContext":
        posting = source.case.postings[source.entry]
        case = _as_first_written(source.case, posting)
        return cls(renderer, source, case, posting.letter, posting.clause, posting.issued_on)

    @property
    def names(self) -> dict[str, object]:
        return {
            "matter": self,
            "case": self.case,
            "letter": self.letter,
            "party": self.letter.party,
            "consultation": self.consultation,
            "version": self.version,
            "periods": self.case.rules.periods,
        }

    @property
    def pen(self) -> Renderer:
        """The renderer, by the name that desks' own templates know."""
        return self.renderer

    @property
    def consultation(self) -> Consultation | None:
        return self.case.consultations.get(self.letter.party or "")

    @property
    def version(self) -> Version:
        return self.case.version(self.letter.version)

    def due(self, period: Days) -> date:
        """The last day of a period that this letter starts, if it leaves on its date."""
        return self.issued_on + timedelta(period.days)

    @cached_property
    def stations(self) -> Stations:
        return self.stations_of(self.version)

    def stations_of(self, version: Version) -> Stations:
        """Return the stations of a version that this letter shows.

        Those of our own that go through the administrations (1.4) are no operator's concern.
        """
        case, sectors = self.case, list(version.sectors)
        if self.letter.kind is Kind.REFERRAL:
            sectors = case.referred_sectors(version)
        elif not case.is_incoming and self.letter.to is not Audience.STAFF:
            sectors = case.direct_sectors(version)
        if only := set(self.letter.stations):
            sectors = [sector for sector in sectors if station_name(sector) in only]
        return Stations(self.renderer, sectors, case.rules)

    @cached_property
    def agreed(self) -> list[str]:
        """The stations of this letter's form that were agreed in a partial answer."""
        agreed = self.consultation.agreed if self.consultation else {}
        return self.case.unchanged(agreed, self.version)

    @property
    def opposed(self) -> list[str]:
        agreed = set(self.agreed)
        return [name for name in self.version.stations if name not in agreed]

    @property
    def agreed_stations(self) -> Stations:
        sectors = [sector for name in self.agreed for sector in self.version.stations[name]]
        return Stations(self.renderer, sectors, self.case.rules)

    @property
    def first_project(self) -> Version | None:
        """The first complete form, if the project has changed since."""
        first = next(iter(self.case.complete_versions), self.version)
        return None if first.submission.says_the_same_as(self.version.submission) else first

    @cached_property
    def errors(self) -> list[Line]:
        return problem_lines(self.renderer, self.version.submission.form.errors)

    @cached_property
    def warnings(self) -> list[Line]:
        return problem_lines(self.renderer, self.version.submission.form.warnings)

    @property
    def two_readings(self) -> list[Line]:
        """The positions whose other reading changes the study's result."""
        doubted = self.version.submission.form.two_readings
        return problem_lines(self.renderer, doubted) if self.version.is_position_in_doubt else []

    @property
    def studied(self) -> Version | None:
        """The version whose study this letter rests on.

        An opposition rests on the last study that worked; anything else, on its own form's.
        """
        return self.case.last_studied if self.letter.kind is Kind.OPPOSITION else self.version

    @property
    def verdict(self) -> Verdict | None:
        return self.studied.study.verdict if self.studied and self.studied.study else None

    @cached_property
    def studies(self) -> Studies:
        """The studies that this letter may show.

        Others are shown a study only when it found a conflict in a request of theirs.
        """
        is_shown = self.letter.to is Audience.STAFF or (
            self.case.is_incoming and self.verdict is Verdict.CONFLICT
        )
        return Studies(
            self.renderer, self.studied if is_shown else None, self.source.load, self.agreed
        )

    @cached_property
    def findings(self) -> Findings:
        return self.studies.of_study()

    @property
    def our_proposal(self) -> list[Sector]:
        """Their form with our best cure in it, which an opposition encloses."""
        is_offered = self.letter.kind is Kind.OPPOSITION and self.findings.cures
        return (
            proposal_in(self.case, self.source.case.postings[self.source.entry])
            if is_offered
            else []
        )

    @property
    def is_our_proposal(self) -> bool:
        return is_our_proposal(self.case, self.version)

    @cached_property
    def their_proposal(self) -> TheirProposal | None:
        proposal = self.consultation.proposal if self.consultation else None
        if not (proposal and proposal.study):
            return None
        return describe_proposal(self.renderer, self.case, proposal, self.source.load)

    @property
    def window(self) -> periods.Window | None:
        return periods.our_window(self.case)

    @property
    def acknowledged_on(self) -> date | None:
        """When we acknowledged this form. None while that letter waits for review."""
        is_reviewed = self.renderer.office.settings.policy.review
        letters = self.case.letters(Kind.ACKNOWLEDGEMENT)
        its_own = [each for each in letters if each.letter.version == self.version.number]
        is_waiting = is_reviewed and its_own and not any(each.sent_on for each in its_own)
        return None if is_waiting else self.version.acknowledged_on

    @property
    def if_restarted(self) -> date:
        """Our last day to oppose, should this revision start the period anew (4.1.3)."""
        rule, version = periods.days_to_oppose(self.case, self.version), self.version
        is_earlier = version.counts_from_receipt
        return version.received_on + timedelta(rule.days) if is_earlier else self.due(rule)

    @property
    def changes(self) -> list[str]:
        earlier = [v for v in self.case.complete_versions if v.number < self.version.number]
        return changes(self.renderer, earlier[-1].sectors, self.version.sectors) if earlier else []

    @property
    def their_period(self) -> Period | None:
        return periods.to_oppose(self._consulted)

    @property
    def to_settle(self) -> Period | None:
        return periods.to_settle(self.case, self._consulted)

    @property
    def to_enter_service(self) -> Period | None:
        return periods.to_enter_service(self.case)

    @property
    def year_of_these(self) -> Period | None:
        """The year to enter service of the stations that this letter is about."""
        years = periods.years_to_enter_service(self.case)
        return next((years[name] for name in self.letter.stations if name in years), None)

    @property
    def restart(self) -> str:
        return restart_reason(self.case, self._consulted)

    @property
    def starts_periods(self) -> bool:
        """Whether the decision that wrote this letter gave some operator its periods anew."""
        decided = self.case.decided_with(self.source.case.postings[self.source.entry])
        return any(isinstance(e.fact, facts.Consulted) and e.fact.period for e in decided)

    @property
    def as_written(self) -> str:
        return self.as_written_with(self._consulted)

    def as_written_with(self, consultation: Consultation) -> str:
        """Return what leads in to a person's words, when the two sides differ in language."""
        ours = self.renderer.office.settings.desk.language
        is_same = consultation.operator.country.language == ours
        return "" if is_same else self.renderer.say("letters.as-written")

    @property
    def rectified(self) -> list[Posting]:
        return [self.case.postings[each.entry] for each in self.letter.rectifies]

    @property
    def is_late(self) -> bool:
        """Whether review kept it past its last day. A late opposition says so in its own words."""
        posting = self.source.case.postings.get(self.source.entry)
        return bool(
            posting and posting.is_late_on(self.issued_on) and self.letter.topic is not Topic.LATE
        )

    def period_of(self, consultation: Consultation) -> Period | None:
        """The period to answer that runs in a consultation, whoever owes the answer."""
        window = self.window if consultation.is_undecided else None
        return window.lenient if window else their_period(self.case, consultation)

    @property
    def unasked(self) -> list[str]:
        """The operators that the screening finds affected, and that were not consulted."""
        affected = self.version.study.affected if self.version.study else ()
        return [each.name for each in affected if each.name not in self.case.consultations]

    @property
    def first_asked_on(self) -> date:
        requests = self.case.letters(Kind.REQUEST, self.letter.party)
        return _left_on(requests[0]) if requests else self.case.opened_on

    @property
    def asked(self) -> list[tuple[date, list[Operator]]]:
        """Whom we asked, by the day on which the first request to each left."""
        found: dict[date, list[Operator]] = {}
        for each in [self.consultation] if self.consultation else self.case.consultations.values():
            letters = self.case.letters(Kind.REQUEST, each.party)
            kept = [posting for posting in letters if not posting.is_rejected]
            if kept or not letters or self.consultation:
                day = _left_on(kept[0]) if kept else self.first_asked_on
                found.setdefault(day, []).append(each.operator)
        return sorted(found.items(), key=lambda each: each[0])

    def sent_on(self, kind: str) -> date | None:
        """When the first letter of a kind left, since this consultation's periods last began."""
        consultation = self._consulted
        letters = self.case.letters(Kind(kind), consultation.party, consultation.clock_entry)
        return _left_on(letters[0]) if letters else None

    @property
    def grounds(self) -> str:
        """The latest words with which the opposition was made."""
        since = (e.fact for e in self.case.entries if e.number > self._consulted.clock_entry)
        said = [f.words for f in since if isinstance(f, facts.Opposed) and self._is_theirs(f)]
        return next(filter(None, reversed(said)), "")

    @property
    def exchanges(self) -> list[Exchange]:
        return exchanges(self.case, self.letter.party)

    @property
    def _consulted(self) -> Consultation:
        return self.case.consultations[self.letter.party or ""]

    def _is_theirs(self, opposed: facts.Opposed) -> bool:
        return opposed.party == self.letter.party


def _left_on(posting: Posting) -> date:
    return posting.reached_on or posting.issued_on


def _as_first_written(case: Case, posting: Posting) -> Case:
    """Return the case as it stood when the letter was first written.

    A letter that replaces a bounced one says what that one said, whatever has happened since.
    """
    if posting.letter.replaces not in case.postings:
        return case
    first = case.first_writing_of(posting)
    return case if first.is_rejected else replay_for_letter(case.entries, first.entry)
