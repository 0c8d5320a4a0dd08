"""The worker's log, as text or as JSON lines. A line about a case names it."""

import json
import logging
import sys
from datetime import datetime

log = logging.getLogger("coordbot")


def about(ref: str | None) -> dict[str, str | None]:
    """Return the `extra` with which a logging call names a case."""
    return {"case": ref}


class _Formatter(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created)
            .astimezone()
            .isoformat(timespec="seconds"),
            "level": record.levelname,
            "case": getattr(record, "case", None),
            # A sender's words must not forge a line.
            "message": " ".join(record.getMessage().split()),
        }
        trace = self.formatException(record.exc_info) if record.exc_info else None
        if self._as_json:
            return json.dumps(line | {"traceback": trace} if trace else line)
        return "\n".join(filter(None, (" ".join(filter(None, line.values())), trace)))


def start_logging(log_format: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_Formatter(as_json=log_format == "json"))
    # Libraries stay at errors: below that, some of them log what they send, passwords included.
    logging.basicConfig(level=logging.ERROR, handlers=[handler], force=True)
    logging.raiseExceptions = False  # a full disk under the log must not stop the desk
    log.setLevel(logging.INFO)
