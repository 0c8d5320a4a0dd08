import os
import time
from threading import Event, Timer

import pytest

from bot.mail import MailUnavailable, open_mailbox, open_sender
from config.mail import MailSettings
from tests.mail.samples import ANA, DESK, FORM, carrying, message, note


@pytest.fixture
def mailbox(tmp_path):
    return open_mailbox(tmp_path, MailSettings())


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


def read_all(mailbox):
    mails = []
    for arrival in mailbox.fetch(None):
        mails.append(arrival.raw)
        mailbox.done(arrival)
    return mails


def contents(folder):
    return [path.read_bytes() for path in sorted(folder.iterdir())]


def test_an_empty_desk_has_no_mail(mailbox):
    assert read_all(mailbox) == []


def test_files_are_read_once_oldest_first_and_kept(mailbox, inbox):
    (inbox / "a.eml").write_bytes(note("newer"))
    (inbox / "B.EML").write_bytes(note("older"))
    (inbox / "notes.txt").write_text("not mail")
    os.utime(inbox / "B.EML", (0, 0))
    assert read_all(mailbox) == [note("older"), note("newer")]
    assert read_all(mailbox) == []
    assert contents(inbox / "read") == [note("older"), note("newer")]


def test_a_mail_that_was_not_stored_comes_again(mailbox, inbox):
    (inbox / "a.eml").write_bytes(note("one"))
    position = next(mailbox.fetch(None)).position
    assert [arrival.raw for arrival in mailbox.fetch(position)] == [note("one")]


def test_a_reused_name_overwrites_nothing(mailbox, inbox):
    for subject in ("one", "two", "three"):
        (inbox / "mail.eml").write_bytes(note(subject))
        assert read_all(mailbox) == [note(subject)]
    assert set(contents(inbox / "read")) == {note("one"), note("two"), note("three")}


def test_a_file_replaced_before_the_first_was_stored_is_read_too(mailbox, inbox):
    (inbox / "mail.eml").write_bytes(note("one"))
    arrival = next(mailbox.fetch(None))
    (inbox / "mail.eml").write_bytes(note("another"))
    mailbox.done(arrival)
    assert read_all(mailbox) == [note("another")]


def test_a_file_still_being_written_is_read_only_when_whole(mailbox, inbox):
    raw = bytes(carrying(FORM, "form.xlsx"))
    (inbox / "slow.eml").write_bytes(raw[:3000])
    Timer(0.2, (inbox / "slow.eml").write_bytes, [raw]).start()
    assert read_all(mailbox) + read_all(mailbox) == [raw]


def test_a_file_that_stays_broken_is_handed_over(mailbox, inbox):
    (inbox / "broken.eml").write_bytes(b"\xff\x00")
    os.utime(inbox / "broken.eml", (0, 0))
    assert read_all(mailbox) == [b"\xff\x00"]


def test_of_an_oversize_file_only_the_headers_are_handed_over(mailbox, inbox):
    with (inbox / "huge.eml").open("wb") as file:
        file.write(b"Subject: huge\n\n")
        file.truncate(35 * 2**20 + 1)
    os.utime(inbox / "huge.eml", (0, 0))
    (arrival,) = mailbox.fetch(None)
    assert (arrival.raw, arrival.oversize) == (b"Subject: huge\n\n", True)


def test_a_wait_ends_on_a_new_file_or_on_the_order_to_stop(mailbox, inbox):
    began, stop = time.monotonic(), Event()
    Timer(0.1, (inbox / "new.eml").write_bytes, [note("new")]).start()
    mailbox.wait(40, stop)
    assert read_all(mailbox) == [note("new")]
    Timer(0.1, stop.set).start()
    mailbox.wait(40, stop)
    assert stop.is_set()
    assert time.monotonic() - began < 20


def test_sent_files_sort_in_sending_order_and_a_retry_adds_none(tmp_path):
    letters = [bytes(message(Message_ID=f"<{number}@ribera.example>")) for number in range(12)]
    for batch in (letters[:8], letters[5:]):
        with open_sender(tmp_path, MailSettings()) as sender:
            assert all(sender.send(raw, DESK, [ANA]).accepted == (ANA,) for raw in batch)
    assert contents(tmp_path / "sent") == letters


def test_the_order_survives_a_clock_that_was_put_back(tmp_path):
    (tmp_path / "sent").mkdir()
    (tmp_path / "sent" / "29990101000000000000-0a.eml").write_bytes(note("earlier"))
    open_sender(tmp_path, MailSettings()).send(note("later"), DESK, [ANA])
    assert contents(tmp_path / "sent") == [note("earlier"), note("later")]


def test_a_folder_that_cannot_be_used_is_named(tmp_path, mailbox):
    (tmp_path / "inbox").touch()
    (tmp_path / "sent").touch()
    with pytest.raises(MailUnavailable, match=r"Cannot read .*inbox"):
        read_all(mailbox)
    with pytest.raises(MailUnavailable, match=r"Cannot write to .*sent"):
        open_sender(tmp_path, MailSettings()).send(note("x"), DESK, [ANA])
