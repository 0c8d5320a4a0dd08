"""Run the desk, and see how it is doing."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, execute, print_json, viewing, write_file


def run(
    once: Annotated[bool, typer.Option("--once", help="Do all that is due, and exit.")] = False,
) -> None:
    """Watch the mailbox, keep the deadlines and send the letters."""
    import signal
    import threading

    from bot.app.desk import open_desk
    from bot.app.logs import log, start_logging
    from bot.worker.daemon import Daemon
    from bot.worker.steps import run_once

    stop = threading.Event()
    if not once:
        for number in (signal.SIGTERM, signal.SIGINT):
            # Setting an event takes a lock, which the interrupted thread may be holding.
            signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    with open_desk() as desk:
        start_logging(desk.settings.monitor.log_format)
        if not once:
            Daemon(desk, stop).run()
        elif faults := run_once(desk):
            for fault in faults:
                log.error("%s", fault)
            raise typer.Exit(1)


def status(as_json: AsJson = False) -> None:
    """Exits 1 when the mailbox has not been read, the outbox is stuck, or the clock has jumped."""
    from dataclasses import asdict

    from bot.app.views import health

    with viewing() as work:
        found = health.status(work)
        zone = work.desk.settings.desk.zone
    if as_json:
        print_json(asdict(found))
    else:
        read_at = found.mailbox_read_at
        read = f"last read {read_at.astimezone(zone):%Y-%m-%d %H:%M}" if read_at else "never read"
        trouble = f" {found.mailbox_error}" if found.mailbox_error else ""
        typer.echo(f"Mailbox: {'NOT BEING READ, ' * found.is_mailbox_stale}{read}.{trouble}")
        stuck = "STUCK (see `coordbot outbox list`), " * found.is_outbox_stuck
        typer.echo(f"Outbox: {stuck}{found.waiting_to_send} waiting.")
        typer.echo(f"Held for staff: {found.held_mail}.")
        if found.is_clock_in_doubt:
            typer.echo("Clock: IT HAS JUMPED. Set the system's time, and restart the desk.")
    raise typer.Exit(0 if found.ok else 1)


def digest(
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write its page and attachments.")
    ] = None,
    send: Annotated[bool, typer.Option("--send", help="Mail it with the next pass.")] = False,
) -> None:
    """Preview the weekly digest, or send an extra one."""
    from bot.app.commands.outbox import SendDigest
    from bot.app.views.digest import digest_preview

    if out or not send:
        with viewing() as work:
            rendered = digest_preview(work)
    if send:
        execute(SendDigest())
    typer.echo("The digest leaves with the next pass." if send else rendered.text)
    if out:
        write_file(out / "digest.html", rendered.html.encode())
        for enclosure in rendered.enclosures:
            write_file(out / enclosure.name, enclosure.content)
