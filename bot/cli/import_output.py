"""Print what an import did."""

import typer

from bot.cli.common import print_json, print_table
from bot.letters.register.import_report import ImportReport, describe_result
from bot.procedure.submission import station_name

_MOST_LISTED = 20


def print_import(
    report: ImportReport, *, as_json: bool, is_dry_run: bool, removes_vanished: bool
) -> None:
    counts = report.counts
    vanished = [
        {
            "operator": s.operator,
            "site": station_name(s),
            "azimuth": s.azimuth_deg,
            "band": str(s.band),
        }
        for s in (each.sector for each in report.vanished)
    ]
    if as_json:
        taken = {result: counts[result] for result in ("added", "updated")}
        print_json(
            taken | {"skipped": report.skipped, "vanished": vanished, "guessed": report.guessed}
        )
        return
    total = counts["added"] + counts["updated"]
    foreign = f" Of them, {report.foreign} name another country and are kept as foreign."
    verb = "Would import" if is_dry_run else "Imported"
    typer.echo(f"{verb} {total} sectors.{foreign if report.foreign else ''}")
    rows = [(count, describe_result(result, "en")) for result, count in counts.most_common()]
    print_table(("Rows", "Result"), rows, "The table has no rows.")
    faulty = [row for row in report.rows if row.result in ("faulty", "unreadable")][:_MOST_LISTED]
    if faulty:
        print_table(("Row", "Fault"), [(row.number, row.detail) for row in faulty], "")
    if differing := [row for row in report.rows if row.result == "held-by-a-case"][:_MOST_LISTED]:
        headings = ("Row", "Station", "Differs from case")
        print_table(headings, [(row.number, row.site, row.detail) for row in differing], "")
    if report.guessed:
        lacking = ", ".join(
            f"{symbol} in {count}" for symbol, count in report.guessed.most_common()
        )
        typer.echo(f"Cautious defaults stand for what the table lacks: {lacking}.")
    if others := report.other_operators:
        print_table(
            ("Not taken for ours; if one is, give it with --ours",),
            [[n] for n in others[:_MOST_LISTED]],
            "",
        )
    if report.ignored:
        print_table(("Holds no table that is known",), [[name] for name in report.ignored], "")
    if vanished:
        fate = (
            f"They {'would be' if is_dry_run else 'are'} removed"
            if removes_vanished
            else "They stay, unless you give --remove-vanished"
        )
        typer.echo(f"{len(vanished)} sectors of an earlier import are not in this one. {fate}.")
        rows_ = [list(each.values()) for each in vanished[:_MOST_LISTED]]
        print_table(("Operator", "Station", "Azimuth", "MHz"), rows_, "")
