"""Tell an outside monitor that the desk is well."""

import urllib.request

from bot.app.desk import Desk
from bot.app.logs import log
from bot.app.unit_of_work import reading
from bot.app.views.health import health

_HEARTBEAT_TIMEOUT_SECONDS = 10


def send_heartbeat(desk: Desk) -> None:
    """Call in only while the desk is well, so that a sick one is noticed like a dead one."""
    url = desk.settings.monitor.heartbeat_url
    if not url:
        return
    with reading(desk) as work:
        is_well = health(work).is_well
    try:
        if is_well:
            urllib.request.urlopen(url, timeout=_HEARTBEAT_TIMEOUT_SECONDS).close()
    except (OSError, ValueError) as error:
        # Such a URL is a secret of its own, and an error's text can quote it.
        log.warning("the heartbeat did not get through (%s)", type(error).__name__)
