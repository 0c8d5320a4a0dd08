import json
from datetime import UTC, datetime, timedelta

import pytest

from bot.store import key_values
from bot.store.key_values import Key
from tests.company.tenant import Tenant
from tests.desks import CASE, PAMPA, STAFF, Office, their_form, write_mail
from tests.faults.live import connect
from tests.servers import USER, Dovecot, ImapProxy, SmtpServer
from tests.servers.dovecot import JUNK, WITH_QUOTA

STRANGER = "ofertas@spam.example"
EXCHANGES_NOTICE = (
    "From: Microsoft Exchange Server\r\nTo: coordinacion@ribera.example\r\n"
    "Subject: Retrieval using the IMAP4 protocol failed for the following message: 1\r\n\r\n"
    "The server couldn't retrieve the following message:\r\n"
    f'Subject: "Pedido"\r\nFrom: "Pampa" {PAMPA}\r\n'
).encode()
WAYS = ["ok", "no", "hang up", b"", EXCHANGES_NOTICE, "hidden"]


def request(site="UGA01", lon=-57.0883, sender=PAMPA, **headers):
    return write_mail(sender, f"Pedido {site}", files=[their_form(SIG=site, LON=lon)], **headers)


def being_scanned(mail):
    note = b"Subject: ATP Scan in Progress\r\n\r\nYour attachments are being scanned.\r\n"
    files = [("ATP Scan in Progress.eml", note)]
    return write_mail(mail["From"], mail["Subject"], files=files, Message_ID=mail["Message-ID"])


def withhold(office, uid, way):
    if way == "hidden":
        office.imap.hidden.add(uid)
    else:
        office.imap.bodies[uid] = way


@pytest.mark.parametrize("way", WAYS, ids=lambda way: str(way)[:12])
def test_a_withheld_mail_blocks_no_other_and_keeps_its_date(office, way):
    withhold(office, 1, way)
    sent = office.drop(request()).drop(request("UGA02", -57.05)).run()
    assert sent.to(PAMPA).kinds == ["acknowledgement"]
    (told,) = [mail for mail in sent.to(STAFF) if "no entrega este mensaje" in mail.text]
    assert "12 de marzo de 2026" in told.text
    assert "yet to hand over mail 1" in office.cli("doctor").out
    assert office.on(1).run() == []
    assert office.fates() == ["withheld", CASE]
    office.imap.bodies.clear()
    office.imap.hidden.clear()
    acknowledgement = office.on(3).run().the("acknowledgement")
    assert "recebimento, em 2 de março de 2026" in acknowledgement.text
    assert office.fates() == ["replaced", CASE, "RIB-2026-0002"]
    assert office.on(4).run() == []


def test_no_silence_is_reported_past_a_withheld_mail(office):
    ours = office.acknowledged_request()
    office.imap.hidden.add(3)
    office.on(29).receive(PAMPA, "Re:", "OPOSIÇÃO", answering=ours)
    assert "result-notice" not in office.on(32).run().kinds
    office.imap.hidden.clear()
    office.on(33).run()
    assert office.states() == ["opposed"]
    assert office.json("case", "show", CASE)["tasks"] == []


def test_a_withheld_mail_that_somebody_deletes_stays_a_question(office):
    office.imap.bodies[1] = "ok"
    office.drop(request()).run()
    office.remove(1)
    office.on(1).run()
    assert (office.fates(), office.faults) == (["withheld"], [])


@pytest.mark.parametrize("keeps_its_uid", [True, False])
def test_a_mail_that_was_being_scanned_opens_one_case_with_its_first_date(office, keeps_its_uid):
    mail = request()
    if keeps_its_uid:
        office.imap.bodies[1] = bytes(being_scanned(mail))
    assert office.drop(mail if keeps_its_uid else being_scanned(mail)).run() == []
    office.imap.bodies.clear()
    if not keeps_its_uid:
        office.drop(mail).remove(1)
    assert "recebimento, em 2 de março" in office.on(1).run().the("acknowledgement").text
    assert office.fates() == ["replaced", CASE]


def test_staff_hear_of_a_scan_that_does_not_end(office):
    office.drop(being_scanned(request())).run()
    (told,) = office.on(0, "10:31").run()
    assert "antivirus" in told.text
    assert "12 de marzo de 2026" in told.text


def test_another_senders_mail_does_not_take_the_place_of_one_that_is_being_scanned(office):
    mail = request()
    office.drop(being_scanned(mail)).receive(STRANGER, "Hola", Message_ID=mail["Message-ID"])
    assert office.fates() == ["scanning", "stranger"]


def test_in_junk_a_request_is_read_and_only_what_touches_nothing_is_ignored(office):
    ours = office.acknowledged_request()
    for mail in (
        request(),
        write_mail(STRANGER, "Oferta", files=[("factura.pdf", b"%PDF-1.4")]),
        write_mail(STRANGER, "Premio", From=None),
        request("NEW01", sender="rf@nueva.example"),
        write_mail("rf@nueva.example", "Coordenação de frequências", files=[("a.pdf", b"%PDF-")]),
        write_mail("ana@gmail.example", "Re:", "Somos contra.", answering=ours),
    ):
        office.drop(mail, JUNK)
    assert office.on(1).run().to(PAMPA).kinds == ["acknowledgement"]
    assert office.fates()[2:] == ["RIB-2026-0002", "junk", "junk", *["stranger"] * 3]


def test_junk_that_cannot_be_read_holds_back_no_lapse(office):
    office.acknowledged_request()
    office.drop(write_mail(STRANGER, "Premio", From=None), JUNK)
    assert "result-notice" in office.on(31).run().kinds


def test_junk_that_names_our_station_does(office):
    office.acknowledged_request()
    office.drop(write_mail("ana@gmail.example", "PDL01", "Vai nos interferir."), JUNK)
    assert "result-notice" not in office.on(31).run().kinds


def test_a_forgery_in_junk_moves_nothing_even_where_senders_are_known_by_address(office):
    verdict = "mx.ribera.example; dmarc=fail header.from=pampa.example"
    assert office.drop(request(Authentication_Results=verdict), JUNK).run().to(PAMPA) == []
    assert office.held() == ["unverified"]


def test_a_mail_that_is_moved_out_of_junk_is_read_once_more_only_if_it_was_ignored(office):
    mails = [request(), write_mail(STRANGER, "Consulta")]
    for folder in (JUNK, "INBOX"):
        office.drop(mails[0], folder).drop(mails[1], folder).run()
    assert office.fates() == [CASE, "stranger"]
    assert office.sent.to(PAMPA).kinds == ["acknowledgement"]


def as_the_first_release_left_it(office):
    """Its position had the one cursor, with these keys."""
    office.run()
    with office.open() as desk, desk.database.write() as session:
        position = json.loads(key_values.get(session, Key.MAILBOX_POSITION))
        keys = ("source", "uid", "old_before", "old_fingerprints", "may_meet_old_mail")
        key_values.put(session, Key.MAILBOX_POSITION, json.dumps({k: position[k] for k in keys}))


def test_an_upgraded_desk_shows_old_junk_to_staff_and_answers_none_of_it(office):
    office.their_request()
    as_the_first_release_left_it(office)
    old = {"received_at": datetime.now(UTC) - timedelta(20)}
    office.drop(request("UGA07", -57.05), JUNK, **old).drop(write_mail(STRANGER, "Oi"), JUNK)
    (told,) = office.drop(write_mail(PAMPA, "ESTADO"), JUNK).on(1).run()
    assert (told.to, "antes no se leía" in told.text) == (STAFF, True)
    assert office.fates() == [CASE, "old", "junk", "old"]
    assert office.drop(request("UGA08", -57.03), JUNK).run().to(PAMPA).kinds == ["acknowledgement"]
    office.do("mail", "admit", 2)
    assert office.run().to(PAMPA).kinds == ["acknowledgement"]


def test_junk_that_was_empty_at_the_upgrade_has_no_old_mail(office):
    as_the_first_release_left_it(office)
    office.run()
    assert office.drop(request(), JUNK).run().to(PAMPA).kinds == ["acknowledgement"]


def test_junk_can_be_left_alone_and_doctor_says_what_that_costs(office):
    assert f"{JUNK} is watched" in office.cli("doctor").out
    office.configure(watch_junk=False)
    assert office.drop(request(), JUNK).run() == []
    assert "never seen" in office.cli("doctor").out


def test_a_further_folder_is_read_and_a_missing_one_stops_no_other(office):
    office.configure(also_folders=["Falta", "Frontera"])
    with office.person() as person:
        person.create_folder("Frontera")
    assert office.drop(request(), "Frontera").run().to(PAMPA).kinds == ["acknowledgement"]
    assert "cannot open Falta" in office.cli("status").out
    assert not office.is_well()
    assert office.json("mail", "list", "--find", "pedido uga")[0]["folder"] == "Frontera"


def test_an_unmarked_junk_folder_is_known_by_its_name_even_if_it_is_made_later(tmp_path):
    with Dovecot() as server, ImapProxy(server) as imap, SmtpServer() as smtp:
        office = Tenant(tmp_path, imap, smtp, USER)
        office.run()
        with office.person() as person:
            person.create_folder("Lixo Eletrônico")
        sent = office.drop(request(), "Lixo Eletrônico").run()
    assert sent.to(PAMPA).kinds == ["acknowledgement"]


def test_doctor_warns_of_a_mailbox_that_is_nearly_full(tmp_path):
    with Dovecot(more=WITH_QUOTA) as imap, SmtpServer() as smtp:
        office = connect(Office(tmp_path), imap, smtp)
        assert "% full" not in office.cli("doctor").out
        imap.deliver(b"Subject: x\r\n\r\n" + (b"x" * 1022 + b"\r\n") * 94)
        assert "% full" in office.cli("doctor").out
