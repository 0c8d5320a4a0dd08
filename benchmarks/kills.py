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
# From start-up, through reading and sending, into the study.
LIFE_SECONDS = (0.5, 5.0)


def main(kills: int, *, on_postgresql: bool) -> None:
    dice, requests = random.Random(SEED), 0
    with rig() as (office, imap, smtp), ExitStack() as stack:
        if on_postgresql:
            office.configure(
                f'[database]\nurl = "{stack.enter_context(Postgres()).new_database()}"'
            )
        for _ in range(kills):
            process, life = office.spawn("run"), dice.uniform(*LIFE_SECONDS)
            # Mostly just before the end, so that the blow falls while that mail is in hand.
            in_hand = min(life, dice.expovariate(1))
            time.sleep(life - in_hand)
            imap.deliver(request(requests))
            requests += 1
            time.sleep(in_hand)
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
