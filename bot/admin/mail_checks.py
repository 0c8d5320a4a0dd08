"""Try the desk's mail servers for `doctor`. Nothing is sent, and no mail is changed."""

from bot import mail
from bot.admin.doubt import Doubt
from bot.app.desk import Desk
from bot.procedure.held_mail import Hold
from bot.store import inbox, outbox

_NEARLY_FULL = 0.9


def mailbox(desk: Desk) -> str:
    with _open_mailbox(desk) as opened:
        found, share = opened.check(), opened.share_in_use()
    if share and share >= _NEARLY_FULL:
        raise Doubt(f"The mailbox is {share:.0%} full. A full one neither receives nor sends.")
    with desk.database.read() as session:
        awaited = [str(row.id) for row in inbox.stand_ins(session) if row.hold]
    if awaited:
        raise Doubt(
            f"The server has yet to hand over mail {', '.join(awaited)} of `coordbot mail list`:"
            " look at it in a mail program."
        )
    return found


def junk(desk: Desk) -> str:
    settings = desk.settings
    if settings.mail.transport == "folder" or not settings.imap:
        return "The folder transport has no Junk folder."
    try:
        with _open_mailbox(desk) as opened:
            folder = opened.junk_folder()
    except mail.MailUnavailable:
        raise Doubt("It cannot be looked for until the mailbox opens.") from None
    if folder and not (settings.imap.watch_junk or folder in settings.imap.also_folders):
        raise Doubt(f"A request that is filed under {folder} is never seen: see watch_junk.")
    if folder:
        return f"{folder} is watched."
    return "The server shows no Junk folder. If spam is filed somewhere, name it in also_folders."


def sending(desk: Desk) -> str:
    """Log in, and name the desk as sender and an operator as recipient."""
    settings = desk.settings
    with desk.database.read() as session:
        outside = [address for each in desk.directory(session) for address in each.email]
    with mail.open_sender(desk.folder, settings.mail, settings.smtp, settings.oauth) as sender:
        found = sender.check()
        sender.check_sending(settings.desk.address, (*outside, settings.desk.address)[0])
    return found


def outbox_(desk: Desk) -> str:
    """Report what only a real sending shows, such as a full mailbox or no right to send as us."""
    with desk.database.read() as session:
        errors = [row.error for row in outbox.queued(session) if row.error]
    if errors:
        raise Doubt(f"Letters that could not leave: {len(errors)}. {errors[0]}")
    return "No letter is held up."


def sender_check(desk: Desk) -> str:
    settings = desk.settings.mail
    if settings.sender_check == "directory":
        if desk.settings.desk.rehearsal:
            return "Senders are known by their address alone."
        raise Doubt('Anyone can forge a From line: set sender_check = "dmarc" under [mail].')
    with desk.database.read() as session:
        unverified = inbox.held(session, hold=Hold.UNVERIFIED)
    if unverified:
        raise Doubt(
            f"Mail from {unverified[-1].sender} is held for want of a DMARC pass: check provider"
            " or authserv_id under [mail] against its Authentication-Results header."
        )
    if not (settings.provider or settings.authserv_id):
        raise Doubt(
            "The topmost Authentication-Results header is believed, whoever wrote it: set provider"
            " or authserv_id under [mail]."
        )
    return "Senders need a DMARC pass from our own provider."


def _open_mailbox(desk: Desk) -> mail.Mailbox:
    settings = desk.settings
    return mail.open_mailbox(desk.folder, settings.mail, settings.imap, settings.oauth)
