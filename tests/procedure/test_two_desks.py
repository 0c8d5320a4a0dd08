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
from bot.procedure.terms import Direction, Kind, Word
from tests.procedure.paper import PAMPA, START, Paper, form, stations

# The Manual's periods, written out here so that the checks owe nothing to the code.
TO_ACKNOWLEDGE, TO_ANSWER_REITERATION, TO_SETTLE, TO_MEDIATE = 10, 7, 15, 30
HARMLESS_DBW = 20
ONCE_A_ROUND = {"request", "reiteration", "silence-notice", "reminder", "withdrawal"}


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
        count=st.sampled_from([1, 2, 7]),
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
            last_day = (self._last_day(self.asked.history) - self.asked.start).days
            self.day = max(self.day, last_day - days_left)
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

    @precondition(lambda self: self.asked.history and self.count > 1)
    @rule(opposed=st.sampled_from([("UGA0",), ("UGA1",), ("UGA0", "UGA1")]))
    def their_staff_oppose_some_stations(self, opposed):
        self._order(self.asked, "oppose", stations=opposed, agree_rest=True)

    @rule(days=st.sampled_from([5, 20, 50]), is_asked_for=st.booleans())
    def more_time_is_given(self, days, is_asked_for):
        until = self.asker.date(self.day + days)
        if is_asked_for and self.asked.history:
            self._order(self.asked, "ask-time", until=until)
        else:
            self._order(self.asker, "extend", until=until)

    @precondition(lambda self: self.asked.history)
    @rule()
    def their_staff_take_their_answer_back(self):
        answers = [e for e in self.asked.case.entries if e.fact.type in ("ended", "opposed")]
        if answers and answers[-1].actor == "staff":
            self._order(self.asked, "correct", entry=answers[-1].number)
            self._deal_with_rectifications()

    @rule(verb=st.sampled_from(["inform", "classify", "classify", "withdraw"]))
    def our_staff_act(self, verb):
        self._order(self.asker, verb, words="!", word=Word.OTHER)

    @precondition(lambda self: not self.asker.case.outcome)
    @rule(power=st.sampled_from([15, 25, 30]), only_the_first=st.booleans())
    def our_staff_revise_the_form(self, power, only_the_first):
        self._run(self.asker)
        if not self.asker.case.outcome:
            first, *rest = self.asker.case.standing.sectors
            revised = [each.model_copy(update={"erp_dbw": power}) for each in (first, *rest)]
            self.asker.receive(form(revised[0], *(rest if only_the_first else revised[1:])))
            self._run(self.asker)

    @invariant()
    def no_step_happens_twice(self):
        for desk in (self.asker, self.asked):
            letters = [entry.fact for entry in desk.history if isinstance(entry.fact, Letter)]
            steps = Counter((x.kind, x.round) for x in letters if x.kind in ONCE_A_ROUND)
            assert set(steps.values()) <= {1}
            taken_back = [each for x in letters for each in x.rectifies if each.is_void]
            assert len(taken_back) == len(set(taken_back))
            agreements = Counter(x.round for x in letters if x.kind == "agreement")
            assert max(agreements.values(), default=0) <= 1 + len(taken_back)
            assert sum(letter.kind == "start-notice" for letter in letters) <= 1

    @invariant()
    def no_earlier_round_displaces_a_later(self):
        rounds = (
            [version.round for version in self.asked.case.versions] if self.asked.history else []
        )
        assert rounds == sorted(set(rounds))

    @invariant()
    def no_station_is_agreed_that_they_did_not_agree_to(self):
        given = [e.fact for e in self.asked.history if e.fact.type == "partly-agreed"]
        assert set(self.asker.case.requester.agreed) <= {n for each in given for n in each.stations}

    @invariant()
    def a_result_that_no_longer_stands_is_rectified_or_drafted(self):
        for case in (desk.case for desk in (self.asker, self.asked) if desk.history):
            drafted = {each.entry for draft in case.drafts.values() for each in draft.rectifies}
            results = [p for p in case.letters(Kind.RESULT_NOTICE) if not p.letter.stations]
            was_withdrawn = any(getattr(e.fact, "outcome", "") == "withdrawn" for e in case.entries)
            if not (case.outcome or was_withdrawn):
                assert all(each.is_void or each.entry in drafted for each in results)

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
                assert entry.on > self._last_day(then)
                assert desk is self.asked or not _waiting(then)

    def _last_day(self, history):
        """Work out the last day to oppose, with any more time that this history knows of."""
        case = replay(history)
        given = [e.fact for e in case.entries if e.fact.type == "time-given"]
        usual = self._acknowledged_on(case) + timedelta(self.to_oppose)
        return max([usual, *(each.until for each in given if not each.is_to_settle)])

    def _deal_with_rectifications(self):
        """Have the staff of both desks confirm their drafts, and accept the other's."""
        for desk in (self.asked, self.asker):
            if desk.history and desk.case.drafts:
                self._order(desk, "confirm")
        if self.is_reliable:
            self._settle()
        for task in self.asker.summary.tasks:
            if task.doubt == "rectification":
                word = Word.RECTIFICATION if task.takes_back else Word.OTHER
                event(f"a rectification was taken as {word}")
                self._order(self.asker, "classify", entry=task.entry, word=word)

    def _acknowledged_on(self, case):
        """By the asked desk's own record, whichever desk is counting."""
        clock_round = case.requester.clock_round
        return min(v.acknowledged_on for v in self.asked.case.versions if v.round >= clock_round)

    def _both_reach_the_same_outcome(self):
        self._settle()
        for _ in range(2 * self.to_oppose + 20):
            self.day += 1
            self._settle()
            self._deal_with_rectifications()
            for desk in (self.asker, self.asked):
                for task in desk.summary.tasks:
                    if task.chore == "classify" and not (task.takes_back and desk is self.asker):
                        self._order(desk, "classify", entry=task.entry, word=Word.OTHER)
        ours, theirs = self.asker.case.requester, self.asked.case.requester
        event(f"ended {ours.outcome or 'in dispute'}")
        assert ours.outcome == theirs.outcome
        if ours.outcome != "withdrawn":  # which may have crossed a partial answer in the post
            assert set(self.asker.case.coordinated_stations) == set(
                self.asked.case.coordinated_stations
            )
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
        days_left = (self._last_day(self.asked.history) - self.asked.today).days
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
    settings.get_profile("seeded"), max_examples=100, stateful_step_count=25
)
