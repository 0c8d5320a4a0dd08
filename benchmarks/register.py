"""Time and memory of an import and an audit: python -m benchmarks.register [ROWS [SECTORS]]

The export is invented, in Anatel's columns. Every row is in band and near the border, and one in
four is a repeat. Each figure is of the command itself, by the wall clock.
"""

import os
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from tests.desks import PAMPA_TOML, RIBERA_TOML, Office
from tests.registers.exports import many_rows, write_export


def measure(title: str, office: Office, *arguments: object) -> None:
    start = time.monotonic()
    _, status, usage = os.wait4(office.spawn(*arguments).pid, 0)
    assert status == 0, office.log
    print(f"{title}: {time.monotonic() - start:.1f} s, {usage.ru_maxrss / 1024:.0f} MB", flush=True)


def main(rows: int = 120_000, sectors: int = 5000) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, count in (("state.zip", rows), ("ours.zip", sectors * 4 // 3)):
            with (
                zipfile.ZipFile(folder / file, "w", zipfile.ZIP_DEFLATED) as archive,
                archive.open("export.csv", "w") as stream,
            ):
                write_export(stream, many_rows(count))
        neighbour, own = Office(folder / "a", RIBERA_TOML), Office(folder / "b", PAMPA_TOML)
        for title in (f"Importing {rows} rows", "The same again"):
            measure(title, neighbour, "stations", "import", folder / "state.zip")
        own.do("stations", "import", folder / "ours.zip")
        measure(f"Screening {sectors} sectors", own, "audit", "--json")
        measure("With the audit's files", own, "audit", "--out", folder / "audit")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
