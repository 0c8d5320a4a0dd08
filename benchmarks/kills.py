"""kill -9 the service at seeded random moments while mail keeps coming: python -m benchmarks.kills

Optional arguments: the number of kills, and "postgresql".
"""

import random
import sys
import time
from contextlib import ExitStack

from benchmarks.rig import count, rig
from tests.faults.live import assert_whole, request, running, until_done
from tests.servers import Postgres

SEED = 506
SHARE_DURING_START = 0.1
START_SECONDS = 2.0
# After a mail's arrival: through storing, reading and sending, into the study and its letter.
WORK_SECONDS = 3.0


def main(kills: int, *, on_postgresql: bool) -> None:
    dice, requests = random.Random(SEED), 0
    with rig() as (office, imap, smtp), ExitStack() as stack:
        if on_postgresql:
            office.configure(
                f'[database]\nurl = "{stack.enter_context(Postgres()).new_database()}"'
            )
        for _ in range(kills):
            if dice.random() < SHARE_DURING_START:
                process = office.spawn("run")
                time.sleep(dice.uniform(0, START_SECONDS))
                process.kill()
                process.wait()
                continue
            with running(office) as process:
                imap.deliver(request(requests))
                requests += 1
                time.sleep(dice.triangular(0, WORK_SECONDS, 0))
                process.kill()
                process.wait()
        print(f"{count(smtp, 'acknowledgement')} acknowledgements left between the kills")
        with running(office):
            until_done(office, requests, seconds=3600)
        assert_whole(office, smtp, requests)
        repeats = len(smtp.received) - len({mail.raw for mail in smtp.received})
        print(f"{kills} kills, {requests} requests: all whole; {repeats} letters were repeated")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200, on_postgresql="postgresql" in sys.argv)
