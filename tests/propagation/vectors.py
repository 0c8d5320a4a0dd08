"""The reference vectors and the ITU-R validation data, as the tests read them."""

import csv
from pathlib import Path

from tests.paths import DATA, REFERENCE

VECTORS = DATA / "vectors"
OFFICIAL = REFERENCE / "propagation" / "official"
TABLES = OFFICIAL / "p1546_curve_tables.csv"


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return [
            {column.strip(): cell.strip() for column, cell in row.items()}
            for row in csv.DictReader(file)
        ]
