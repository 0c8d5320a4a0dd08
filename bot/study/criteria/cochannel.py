"""The co-channel test (5.6.3.1): wanted over interfering, at every point that a sector serves."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bot.study.criteria.coverage import Coverage, ShareOut
from bot.study.criteria.finding import Finding, Search
from bot.study.radio.exposure import Exposure
from bot.study.radio.grid import Tile
from bot.study.radio.levels import Fleet, decibels, milliwatts
from bot.study.radio.radial_loss import Singles
from bot.study.results import Kind
from propagation.arrays import Indices


class CoChannelTest:
    """One network under one set of interferers, a tile at a time."""

    def __init__(self, coverage: Coverage, exposure: Exposure, search: Search) -> None:
        self._coverage, self._exposure, self._blame = coverage, exposure, search.blame
        self._least_ratio = 10 ** (-search.headroom_db / 10)
        self._notable_mw = milliwatts(exposure.least_limit_dbm - search.headroom_db)
        self._channels = coverage.plan.channels_under(exposure.plan)
        self._users = coverage.plan.users(self._channels)
        self._shares = exposure.plan.shares(self._channels).astype(np.float32)
        self._found: dict[int, Finding] = {}

    @property
    def has_channels(self) -> bool:
        return bool(len(self._channels))

    @property
    def findings(self) -> list[Finding]:
        return list(self._found.values())

    def examine(self, tile: Tile) -> None:
        sources, most_mw = self._exposure.sources(tile)
        shares = self._shares[:, sources]
        # Each look costs more than the last, and rules out more.
        if not (shares @ most_mw > self._notable_mw).any():
            return
        is_exposed = shares @ self._exposure.peaks_mw(tile) > self._notable_mw
        for rivals, channels in self._contests(tile) if is_exposed.any() else ():
            # Every channel is shared out while the tile's levels are at hand, for later runs.
            out = self._coverage.share_out(tile, rivals)
            if out.points.size and is_exposed[channels].any():
                self._examine(tile, out, channels, shares[channels])

    def measure_service(self, tiles: Sequence[Tile]) -> None:
        """Count the cells that each sector with losses serves, on any channel under test."""
        losers = {index: found for index, found in self._found.items() if found.lost}
        fleet = Fleet([found.victim for found in losers.values()], self._coverage.levels)
        cells = Counter[int]()
        for tile in tiles if losers else ():
            if fleet.serving(tile).size:
                cells.update(self._served_cells(tile, set(losers)))
        for index, found in losers.items():
            found.served_cells = cells[index]

    def _served_cells(self, tile: Tile, servers: set[int]) -> dict[int, int]:
        served = defaultdict[int, list[Indices]](list)
        for rivals, _ in self._contests(tile):
            if servers.intersection(rivals):
                out = self._coverage.share_out(tile, rivals)
                for rank, server in enumerate(out.servers):
                    served[server].append(out.points[out.part(rank)])
        return {server: len(_union(parts)) for server, parts in served.items()}

    def _contests(self, tile: Tile) -> Iterator[tuple[tuple[int, ...], list[int]]]:
        """Each set of servers that compete for some channels, and which."""
        servers = self._coverage.servers(tile)
        contests = defaultdict[tuple[int, ...], list[int]](list)
        for channel, users in enumerate(self._users[:, servers]):
            contests[tuple(servers[users].tolist())].append(channel)
        return ((rivals, channels) for rivals, channels in contests.items() if rivals)

    def _examine(self, tile: Tile, out: ShareOut, channels: list[int], shares: Singles) -> None:
        worst_mw, worst_channel = self._exposure.worst(tile, shares)
        ratio = worst_mw.take(out.points) / out.admitted_mw
        for rank in np.flatnonzero(np.maximum.reduceat(ratio, out.bounds[:-1]) > self._least_ratio):
            own = out.part(int(rank))
            found, points, ratios = self._finding(out.servers[rank]), out.points[own], ratio[own]
            if (margin_db := -decibels(ratios.max())) < found.margin_db:
                point = points[ratios.argmax()]
                found.margin_db, found.level_dbm = margin_db, decibels(worst_mw[point])
                found.frequency_mhz = self._channels[channels[worst_channel[point]]].mean()
                found.position_deg = tile.points.position(point)
            if margin_db < 0:
                lost = points[ratios > 1]
                found.lost[tile] = _union(
                    [found.lost[tile], lost] if tile in found.lost else [lost]
                )
                if self._blame:
                    self._accuse(found, tile, lost, shares, out.admitted_mw[own][ratios > 1])

    def _accuse(
        self, found: Finding, tile: Tile, lost: Indices, shares: Singles, admitted_mw: Singles
    ) -> None:
        rows = np.flatnonzero(shares.any(axis=0))
        every_mw = self._exposure.powers_mw(tile)
        powers_mw = every_mw.take(rows[:, None] * every_mw.shape[1] + lost)
        powers_mw *= shares.max(axis=0)[rows, None]
        counts = (powers_mw >= np.minimum(admitted_mw, powers_mw.max(axis=0))).sum(axis=1)
        sources = self._exposure.sources(tile)[0][rows]
        for source, count in zip(sources[counts > 0], counts[counts > 0], strict=True):
            found.culprits[self._exposure.radios[source]] += int(count)

    def _finding(self, server: int) -> Finding:
        if server not in self._found:
            clause = self._coverage.levels.rules.co_channel.clause
            self._found[server] = Finding(Kind.CO_CHANNEL, clause, self._coverage.radios[server])
        return self._found[server]


def _union(parts: list[Indices]) -> Indices:
    return parts[0] if len(parts) == 1 else np.flatnonzero(np.bincount(np.concatenate(parts)))
