"""Short histories that between them bring about every kind and topic of letter."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from bot.letters.contents import Office
from bot.letters.specimens.cast import START
from bot.letters.specimens.play import Play
from bot.procedure import Verb, facts
from bot.procedure.submission import Submission, station_name
from bot.procedure.terms import Direction, DraftReason, Kind, Verdict, Word
from config.countries import Country
from forms.form import Form

# In place of a person's own words.
WORDS = "[…]"
_YEAR = 366


def stories(office: Office) -> Iterator[Play]:
    yield from _incoming(office)
    yield from _outgoing(office)


def _incoming(office: Office) -> Iterator[Play]:
    play = partial(Play, office, Direction.INCOMING)
    incomplete = play().cast.incomplete()
    opposed = play().form().study().wait(3).order(Verb.OPPOSE)
    opposed.wait(2).form(TE=4).study(raised=False).order(Verb.OPPOSE, WORDS)
    yield opposed.wait(2).form(TE=8).study(Verdict.CLEAR, raised=False).order(Verb.AGREE)
    yield play().form().study().order(Verb.ASK, WORDS).wait(1).form().wait(80)
    yield play().form(incomplete).wait(1).form(incomplete)
    yield play().form(Submission(form=Form(status="absent"), is_picture=True))
    yield play().form().study(Verdict.FAILED, error="MemoryError").wait(31).order(Verb.OPPOSE)
    yield play(on_clear="agree").form().study(Verdict.CLEAR).wait(_YEAR)
    yield play(on_conflict="oppose", intervene=False).form().study().wait(16)
    yield play().form(days_ago=11).hear(Word.WITHDRAWAL)
    yield play().form(A="EXI").study()
    yield play().form(A="SUP").study(Verdict.CLEAR, raised=False)
    yield play().form(A="SUP").study(Verdict.CLEAR, raised=True)
    yield play().form(SUB=(1910, 1920), PC="DECT", CC=(), CV=()).study(Verdict.CLEAR)
    yield play().form().study().posting(works=False).order(Verb.OPPOSE).wait(31).posting(works=True)
    yield play().held_form().study()
    yield play().form().study().order(Verb.OPPOSE, WORDS, DraftReason.WORDS).wait(28)
    yield play().form().study().order(Verb.OPPOSE).wait(5).form(POT=31).study(raised=True).wait(28)
    first = station_name(play().cast.sectors(is_ours=False)[0])
    yield play().form().study().order(Verb.OPPOSE, stations=(first,), agree_rest=True)
    until = START + timedelta(45)
    asking = play().form().study().order(Verb.ASK_TIME, until=until)
    yield asking.hear(Word.EXTENSION, until=until, is_certain=True)
    yield play().form().study().order(Verb.OPPOSE).order(Verb.EXTEND, until=until)
    yield play().adopt(days_ago=40).study().wait(1)
    forwarded = facts.FormReceived(submission=play().cast.form(is_ours=False), is_forwarded=True)
    yield play().happen(forwarded, days_ago=5)


def _outgoing(office: Office) -> Iterator[Play]:
    play = partial(Play, office, Direction.OUTGOING)

    def asked() -> Play:
        return play().form().screen()

    yield asked().wait(19).hear(Word.ACKNOWLEDGEMENT, days_ago=3).wait(_YEAR + 31)
    yield asked().hear(Word.ACKNOWLEDGEMENT).wait(31).hear(Word.OPPOSITION, WORDS)
    yield asked().hear(Word.RETURN, WORDS).wait(1).form(HA=35).screen().form(HA=35)
    yield asked().hear(Word.OPPOSITION, WORDS).form(TE=6).screen(raised=False).order(Verb.WITHDRAW)
    yield asked().hear(Word.INFORMATION_REQUEST, WORDS).wait(31).order(Verb.INFORM, WORDS)
    yield asked().hear(Word.AGREEMENT, WORDS, is_certain=True)
    yield asked().bounce(Kind.REQUEST).happen(facts.Noted(what="mail", words=WORDS))
    yield play().form(play().cast.incomplete())
    yield play().form().screen(required=False, screening=None)
    yield play().form().screen(affected=(), unrepresented=(Country.URUGUAY,))
    yield play().form().screen(is_position_in_doubt=True).order(Verb.CONFIRM_POSITION)
    yield play().form(A="MOD").screen(raised=False)
    yield play().form(A="EXI").screen()
    yield asked().hear(Word.ACKNOWLEDGEMENT).wait(20).unplaced_mail(WORDS).wait(18)
    yield asked().hear(Word.OPPOSITION, WORDS).wait(5).form(POT=31).screen(raised=True).wait(19)
    agreed = (station_name(play().cast.sectors(is_ours=True)[-1]),)
    yield asked().hear(Word.OPPOSITION, WORDS, round=1, is_certain=True, agreed=agreed)
    yield asked().hear(Word.ACKNOWLEDGEMENT).order(Verb.EXTEND, until=START + timedelta(45))
    yield asked().proposal(TM=2).order(Verb.TAKE_PROPOSAL)
    lapsed = asked().hear(Word.ACKNOWLEDGEMENT).wait(33)
    yield lapsed.hear(Word.OPPOSITION, WORDS, days_ago=5, is_certain=True).order(Verb.CONFIRM)
