"""A case on paper: the procedure alone, with a calendar and a post that never fails."""

from datetime import date, timedelta

from bot.procedure import (
    Context,
    Order,
    Origin,
    Reply,
    Sweep,
    Verb,
    decide,
    open_case,
    replay,
    summarise,
)
from bot.procedure.facts import FormReceived, Letter, LetterSent, Opened, Studied
from bot.procedure.submission import StoredFile, Submission
from bot.procedure.terms import Direction, Kind, Word
from config.operators import Operator
from config.rulebook import default_rulebook
from config.settings import Policy
from forms.form import Form, Problem
from tests.samples import sector

PAMPA = Operator(name="Pampa Celular Ltda.", country="B", email="coordenacao@pampa.example")
CHACO = Operator(name="Chaco Móvil S.A.", country="PRG", email="coordinacion@chaco.example")
ORIENTAL = Operator(name="Oriental S.A.", country="URG", email="coordinacion@oriental.example")
START = date(2026, 3, 2)


def form(*sectors):
    sectors = sectors or (sector(),)
    rows = tuple(each.model_dump(mode="json") for each in sectors)
    return Submission(form=Form(status="complete", sectors=sectors, rows=rows))


def stations(count, **changes):
    return form(*(sector(LAT=-29.75 - n / 100, SIG=f"UGA{n}", **changes) for n in range(count)))


def incomplete():
    rows = (sector().model_dump(mode="json") | {"POT": None},)
    problem = Problem(code="missing", field="POT", cell="D22")
    return Submission(form=Form(status="incomplete", rows=rows, problems=(problem,)))


def picture():
    files = (StoredFile(name="formulario.pdf", sha256="0" * 64),)
    return Submission(form=Form(status="absent"), files=files, is_picture=True)


class Paper:
    """Each action returns the letters that it brings about, as "kind" or "kind:topic"."""

    def __init__(self, direction, start=START, rules=None, **policy):
        self.direction, self.start, self.today = direction, start, start
        self.rules, self.policy = rules or default_rulebook(), Policy(**policy)
        self.history = []
        self._replayed = None, None
        self.is_posting = True
        self.mail_read_through = None  # yesterday, unless a test says otherwise
        self.held_mail = {}

    @property
    def case(self):
        if self._replayed[0] != self.history:
            self._replayed = list(self.history), replay(self.history)
        return self._replayed[1]

    @property
    def summary(self):
        return summarise(self.case)

    @property
    def state(self):
        return self.summary.state

    @property
    def due(self):
        """As a number of days from the start."""
        due = self.summary.due(self.today)
        return due and (due - self.start).days

    @property
    def chores(self):
        return [task.chore for task in self.summary.tasks]

    def date(self, day):
        return self.start + timedelta(day)

    def on(self, day):
        """Move the calendar with the desk switched off."""
        self.today = self.date(day)
        return self

    def sweep(self, day):
        return self.on(day).happen(Sweep())

    def run_until(self, day):
        """Sweep every day, and say on which days what was written."""
        days = range((self.today - self.start).days + 1, day + 1)
        return {n: letters for n in days if (letters := self.sweep(n))}

    def receive(self, submission=None, on=None, **details):
        event = FormReceived(submission=submission or form(), **details)
        if self.history:
            return self.happen(event, on, "them")
        requester = PAMPA if self.direction is Direction.INCOMING else None
        opened = Opened(
            ref="RIB-2026-0001", direction=self.direction, rules=self.rules, requester=requester
        )
        return self._append(open_case(opened, event, self._origin(on, "them"), self._context()))

    def study(self, verdict="conflict", **findings):
        if self.direction is Direction.OUTGOING:
            findings = {"required": True, "affected": (PAMPA,)} | findings
        return self.happen(Studied(version=self.case.standing.number, verdict=verdict, **findings))

    def hear(self, word, words="", party=PAMPA, on=None, **details):
        return self.happen(Reply(party.name, Word(word), words, **details), on, "them")

    def order(self, verb, words="", on=None, **details):
        return self.happen(Order(Verb(verb), words, **details), on, "staff")

    def happen(self, event, on=None, actor="desk"):
        return self._append(decide(self.history, event, self._origin(on, actor), self._context()))

    def post(self):
        for posting in self.case.postings.values():
            if not posting.sent_on and not posting.bounced_at:
                proof = {"number": f"X/2026/{posting.entry:05}", "message_id": "<m>"}
                sent = LetterSent(entry=posting.entry, recipients=PAMPA.email, **proof)
                self.history += decide(self.history, sent, Origin(self.today), self._context())

    def letter(self, kind):
        return self.case.letters(Kind(kind))[-1]

    def last_entry(self, fact_type):
        return [entry.number for entry in self.case.entries if entry.fact.type == fact_type][-1]

    def _append(self, entries):
        self.history += entries
        if self.is_posting:
            self.post()
        letters = [entry.fact for entry in entries if isinstance(entry.fact, Letter)]
        return [":".join(filter(None, (letter.kind, letter.topic))) for letter in letters]

    def _origin(self, on, actor):
        return Origin(self.today if on is None else self.date(on), actor)

    def _context(self):
        read_through = self.mail_read_through or self.today - timedelta(1)
        return Context(self.today, self.policy, read_through, self.held_mail)


def incoming(submission=None, verdict="conflict", established=False, **options):
    """Their form has come and been studied, on day 0."""
    paper = Paper(Direction.INCOMING, **options)
    paper.receive(submission, established=established)
    if verdict:
        paper.study(verdict)
    return paper


def outgoing(submission=None, asking=(PAMPA,), established=False, **options):
    """Our request has left, on day 0."""
    paper = Paper(Direction.OUTGOING, **options)
    paper.receive(submission, established=established)
    paper.study("unknown", affected=asking)
    return paper
