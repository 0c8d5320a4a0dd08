"""Files of cases, one path to a row, in the columns of the reference vectors."""

from propagation.cases.p452_rows import p452_case, read_profiles
from propagation.cases.p1411_rows import p1411_case
from propagation.cases.p1546_rows import p1546_case
from propagation.cases.table import Result, solve

__all__ = ["Result", "p452_case", "p1411_case", "p1546_case", "read_profiles", "solve"]
