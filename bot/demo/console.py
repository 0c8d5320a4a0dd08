"""Leave Ribera's staff some work, and serve their console."""

import threading
from contextlib import suppress

from bot.app import access
from bot.app.errors import StoreUnavailable
from bot.demo.cast import COXILHA, PAMPA, RIBERA, antenna_pattern, sector
from bot.demo.stage import Say, Stage
from bot.web.application import listen, serve

_SECONDS_BETWEEN_PASSES = 2


def browse(stage: Stage, port: int, say: Say) -> None:
    """Serve until the process is stopped. The desks go on reading and sending meanwhile."""
    stage.narrate("Pampa asks for another site, and Coxilha writes without saying what about.")
    site = {"LAT": -29.775, "LON": -57.06, "CC": [744], "POT": 24}
    sectors = [sector(PAMPA, "UGA02", azimuth, **site) for azimuth in (320, 80)]
    stage.submit(PAMPA, sectors, "Outra ERB", ("painel-65.msi", antenna_pattern()))
    stage.write(
        COXILHA.address, RIBERA, "Consulta", "Bom dia. Podem nos ligar sobre a estação nova?"
    )
    desk, stop = stage.desks[RIBERA], threading.Event()

    def work() -> None:
        while not stop.wait(_SECONDS_BETWEEN_PASSES):
            with suppress(StoreUnavailable):
                stage.settle()

    with listen("127.0.0.1", port) as listener:
        key = access.open_session(desk, RIBERA.staff)
        say("\nThis link signs in to Ribera's console. Press Ctrl+C to stop.")
        say(f"http://127.0.0.1:{listener.getsockname()[1]}/sign-in/demo?key={key}")
        worker = threading.Thread(target=work, daemon=True)
        worker.start()
        try:
            serve(desk, listener, is_demo=True)
        finally:
            stop.set()
            worker.join()
