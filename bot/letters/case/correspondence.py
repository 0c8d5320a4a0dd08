"""A case's correspondence with its proof, so that a notice to an administration stands alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from bot.procedure import Case, facts
from bot.procedure.terms import Audience, Kind, Word


@dataclass(frozen=True)
class Exchange:
    on: date
    entry: int = field(compare=False)  # so that a reply and its classification count once
    kind: str  # a key of `kinds` in terms.toml
    party: str
    is_ours: bool
    number: str | None = None
    proof: facts.LetterSent | None = None  # None for a letter of ours that went by other means


def exchanges(case: Case, party: str | None) -> list[Exchange]:
    """List the exchanges with one operator or with all, by date.

    A letter that reached nobody proves nothing, and is left out.
    """
    found = dict.fromkeys((*_received(case), *_sent(case)))
    return sorted(
        (exchange for exchange in found if party in (None, exchange.party)),
        key=lambda exchange: (exchange.on, exchange.entry),
    )


def _sent(case: Case) -> Iterator[Exchange]:
    for posting in case.postings.values():
        letter, proof = posting.letter, posting.proof
        if letter.to is Audience.OPERATOR and letter.party and posting.reached_on:
            # The mail server's word proves nothing if the mail then bounced at every address.
            is_proof = proof is not None and bool(set(proof.recipients) - posting.failed)
            number = proof.number if proof else None
            shown = proof if is_proof else None
            yield Exchange(
                posting.reached_on, posting.entry, letter.kind, letter.party, True, number, shown
            )


def _received(case: Case) -> Iterator[Exchange]:
    for entry in case.entries:
        match entry.fact:
            case facts.FormReceived(is_transcript=False) if case.is_incoming:
                yield Exchange(entry.on, entry.number, Kind.REQUEST, case.requester.party, False)
            case facts.Heard(party=party, word=word, number=number):
                kind = "reply" if word is Word.OTHER else word
                yield Exchange(entry.on, entry.number, kind, party, False, number)
