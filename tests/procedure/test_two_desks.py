"""Two desks and an unreliable post between them, driven by a seeded state machine."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from hypothesis import event, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from bot.procedure import Refused, replay
from bot.procedure.facts import DESK, Ended, Letter, LetterRepeated
from bot.procedure.protocol import CARRY_A_FORM, Envelope, as_form, as_reply, envelope_of
from bot.procedure.submission import Submission
from bot.procedure.terms import Direction, Word
from tests.procedure.paper import PAMPA, START, Paper, stations

# The Manual's periods, written out here so that the checks owe nothing to the code.
TO_ACKNOWLEDGE, TO_ANSWER_REITERATION, TO_SETTLE, TO_MEDIATE = 10, 7, 15, 30
HARMLESS_DBW = 20
ONCE_A_ROUND = {"request", "reiteration", "silence-notice", "reminder", "agreement", "withdrawal"}


@dataclass
class Post:
    envelope: Envelope
    submission: Submission
    received: int = 0


class Desk(Paper):
    """A paper case with a mailbox, which fills up while the desk is off."""

    def __init__(self, direction, start, **policy):
        super().__init__(direction, start, **policy)
        self.mailbox, self.unplaced, self.seen = [], [], []
        self.written = 0

    def run(self, day):
        self.on(day)
        while self.mailbox:
            self._read(self.mailbox.pop(0))
        if self.history:
            self.study_if_due()
            self.sweep(day)

    def study_if_due(self):
        case = self.case
        if case.study_is_due:
            power = case.standing.sectors[0].erp_dbw
            before = case.last_studied
            raised = power > before.sectors[0].erp_dbw if before else None
            self.study("conflict" if power > HARMLESS_DBW else "clear", raised=raised)

    def collect(self):
        """The letters to the other desk that have been written since the last call."""
        fresh, self.written = self.history[self.written :], len(self.history)
        for entry in fresh:
            if isinstance(entry.fact, LetterRepeated):
                yield self._post(self.history[entry.fact.entry - 1])
            elif isinstance(entry.fact, Letter) and entry.fact.to == "operator":
                yield self._post(entry)

    def _post(self, entry):
        case = replay([each for each in self.history if each.decision <= entry.decision])
        envelope = envelope_of(case, entry.number, f"X/2026/{entry.number:05}")
        return Post(envelope, case.version(entry.fact.version).submission)

    def _read(self, post):
        if post.envelope in self.seen:  # the very same mail again is nothing
            return
        if post.envelope.kind not in CARRY_A_FORM and not self.history:
            self.unplaced.append(post)
            return
        self.seen.append(post.envelope)
        if post.envelope.kind in CARRY_A_FORM:
            form = as_form(post.envelope, post.submission)
            self.receive(on=post.received, **dict(form))
            self.mailbox[:0], self.unplaced = self.unplaced, []
        elif reply := as_reply(post.envelope, PAMPA.name):
            self.happen(reply, post.received, "them")


class TwoDesks(RuleBasedStateMachine):
    @initialize(
        start=st.sampled_from([START, date(2028, 2, 10)]),
        count=st.sampled_from([1, 7]),
        power=st.sampled_from([15, 25, 30]),
        is_reliable=st.booleans(),
        on_clear=st.sampled_from(["ask", "agree"]),
        on_conflict=st.sampled_from(["ask", "ask", "oppose"]),
    )
    def request(self, start, count, power, is_reliable, **policy):
        self.day, self.count, self.is_reliable = 0, count, is_reliable
        self.to_oppose = 45 if count > 6 else 30
        self.asker = Desk(Direction.OUTGOING, start)
        self.asked = Desk(Direction.INCOMING, start, **policy)
        self.in_transit = []
        self.asker.receive(stations(count, POT=power))
        self._run(self.asker)

    @rule(
        days=st.sampled_from([1, 1, 2, 5, 9, 10, 14, 18, 27, 29]),
        running=st.sampled_from(["both", "both", "asker", "asked", "neither"]),
        order=st.randoms(use_true_random=False),
    )
    def days_pass(self, days, running, order):
        desks = {"both": [self.asker, self.asked], "asker": [self.asker], "asked": [self.asked]}
        for _ in range(days):
            if self.is_reliable:
                self._settle(order)
            self.day += 1
            for desk in desks["both"] if self.is_reliable else desks.get(running, []):
                self._run(desk)

    @precondition(lambda self: not self.is_reliable)
    @rule(days_left=st.sampled_from([0, 1]))
    def their_desk_is_down_until_one_of_its_last_two_days(self, days_left):
        self._settle()
        if self.asked.history:
            acknowledged = (self._acknowledged_on(self.asked.case) - self.asked.start).days
            self.day = max(self.day, acknowledged + self.to_oppose - days_left)
            self._run(self.asked)

    @precondition(lambda self: self.in_transit)
    @rule(pick=st.integers(0, 20), fate=st.sampled_from(["arrives", "arrives", "twice", "lost"]))
    def a_mail_moves(self, pick, fate):
        index = pick % len(self.in_transit)
        to, post = self.in_transit[index] if fate == "twice" else self.in_transit.pop(index)
        if fate != "lost" or self.is_reliable:
            to.mailbox.append(Post(post.envelope, post.submission, self.day))

    @precondition(lambda self: not self.is_reliable)
    @rule(order=st.randoms(use_true_random=False))
    def the_post_catches_up(self, order):
        self._settle(order)

    @precondition(lambda self: self.asked.history)
    @rule(verb=st.sampled_from(["agree", "oppose", "ask"]))
    def their_staff_decide(self, verb):
        self._order(self.asked, verb, words="?" if verb == "ask" else "")

    @rule(verb=st.sampled_from(["inform", "classify", "classify", "withdraw"]))
    def our_staff_act(self, verb):
        self._order(self.asker, verb, words="!", word=Word.OTHER)

    @precondition(lambda self: not self.asker.case.outcome)
    @rule(power=st.sampled_from([15, 25, 30]))
    def our_staff_revise_the_form(self, power):
        self._run(self.asker)
        if not self.asker.case.outcome:
            self.asker.receive(stations(self.count, POT=power))
            self._run(self.asker)

    @invariant()
    def no_step_happens_twice(self):
        for desk in (self.asker, self.asked):
            letters = [entry.fact for entry in desk.history if isinstance(entry.fact, Letter)]
            steps = Counter((x.kind, x.round) for x in letters if x.kind in ONCE_A_ROUND)
            assert set(steps.values()) <= {1}
            assert sum(letter.kind == "start-notice" for letter in letters) <= 1

    @invariant()
    def no_earlier_round_displaces_a_later(self):
        rounds = (
            [version.round for version in self.asked.case.versions] if self.asked.history else []
        )
        assert rounds == sorted(set(rounds))

    def teardown(self):
        if not hasattr(self, "asker"):
            return
        for desk in (self.asker, self.asked):
            self._nothing_was_early(desk)
        if self.is_reliable:
            self._both_reach_the_same_outcome()

    def _nothing_was_early(self, desk):
        for entry in desk.history:
            if entry.actor != DESK or entry.number < 3:
                continue
            then = desk.history[: entry.decision - 1]
            fact = entry.fact
            if isinstance(fact, Letter) and fact.kind in _FOLLOWS:
                earlier, days = _FOLLOWS[fact.kind]
                starts = [
                    e.on for e in then if earlier in (e.fact.type, getattr(e.fact, "kind", ""))
                ]
                assert entry.on > min(starts) + timedelta(days)
                assert not _waiting(then)
            elif isinstance(fact, Ended) and fact.outcome == "tacit":
                assert entry.on > self._acknowledged_on(replay(then)) + timedelta(self.to_oppose)
                assert desk is self.asked or not _waiting(then)

    def _acknowledged_on(self, case):
        """By the asked desk's own record, whichever desk is counting."""
        clock_round = case.requester.clock_round
        return min(v.acknowledged_on for v in self.asked.case.versions if v.round >= clock_round)

    def _both_reach_the_same_outcome(self):
        self._settle()
        for _ in range(2 * self.to_oppose):
            self.day += 1
            self._settle()
            if "classify" in self.asker.chores:
                self._order(self.asker, "inform", words="!")
        ours, theirs = self.asker.case.requester, self.asked.case.requester
        event(f"ended {ours.outcome or 'in dispute'}")
        assert ours.outcome == theirs.outcome
        assert ours.outcome or (ours.dispute and theirs.dispute)

    def _settle(self, order=None):
        """Deliver everything, in any order, until both desks are quiet."""
        for _ in range(20):
            self._run(self.asked)
            self._run(self.asker)
            if not self.in_transit:
                return
            if order and len(self.in_transit) > 1:
                order.shuffle(self.in_transit)
            while self.in_transit:
                self.a_mail_moves(0, "arrives")
        raise AssertionError("the desks keep answering each other")

    def _order(self, desk, verb, **details):
        self._run(desk)
        try:
            desk.order(verb, **details)
        except Refused:
            return
        self._run(desk)

    def _run(self, desk):
        was_silent = _silences(desk)
        desk.run(self.day)
        other = self.asked if desk is self.asker else self.asker
        self.in_transit += [(other, post) for post in desk.collect()]
        if _silences(desk) > was_silent:
            last_day = desk.case.requester.ending.last_day
            assert not desk.mailbox
            assert not (desk.case.requester.acknowledged_on or date.max) <= last_day
        if desk is self.asked and desk.history:
            self._a_known_conflict_is_opposed(desk.case)

    def _a_known_conflict_is_opposed(self, case):
        """Whenever the desk has just run on one of its last two days."""
        acknowledged_on = self._acknowledged_on(case)
        days_left = self.to_oppose - (self.asked.today - acknowledged_on).days
        if days_left in (0, 1) and case.standing.sectors[0].erp_dbw > HARMLESS_DBW:
            event("ran on one of the last two days with a conflict")
            assert case.requester.dispute or case.requester.outcome in ("agreed", "withdrawn")


_FOLLOWS = {
    "reiteration": ("request", TO_ACKNOWLEDGE),
    "silence-notice": ("reiteration", TO_ANSWER_REITERATION),
    "intervention-request": ("opposed", TO_SETTLE),
    "mediation-lapsed": ("intervention-request", TO_MEDIATE),
}


def _waiting(history):
    waiting = replay(history).requester.waiting.values()
    return [each for each in waiting if not each.reply.doubt.startswith("late-")]


def _silences(desk):
    return sum(getattr(entry.fact, "kind", None) == "silence-notice" for entry in desk.history)


TestTwoDesks = TwoDesks.TestCase
TestTwoDesks.settings = settings(
    settings.get_profile("seeded"), max_examples=150, stateful_step_count=25
)
