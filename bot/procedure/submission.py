"""A form as one mail brought it, and what the Manual makes of its sectors."""

from collections.abc import Sequence
from hashlib import sha256

from pydantic import JsonValue

from config.model import Frozen
from config.rulebook import Rulebook
from forms.form import File, Form, Problem
from forms.sector import Action, Sector, Technology

_FIXED_ACCESS = (Technology.DECT, Technology.PHS, Technology.FHSS)
_UNOPENED = ("link", "archive", "outlook-message")


class StoredFile(Frozen):
    name: str
    sha256: str


class Submission(Frozen):
    form: Form
    files: tuple[StoredFile, ...] = ()  # what came with it: spreadsheets, patterns, pictures
    is_picture: bool = False  # no spreadsheet came, but a PDF, a photo, a link or the like

    @property
    def is_complete(self) -> bool:
        return self.form.status == "complete"

    @property
    def sectors(self) -> tuple[Sector, ...]:
        return self.form.sectors

    @property
    def actions(self) -> set[Action]:
        return {sector.action for sector in self.sectors}

    @property
    def unopened(self) -> list[Problem]:
        """What came in place of a spreadsheet, where that is no PDF or photo."""
        return [each for each in self.form.problems if each.code in _UNOPENED]

    def says_the_same_as(self, other: "Submission") -> bool:
        """Say whether two forms have the same content.

        A form that is only saved or dated again is unchanged.
        """
        if self.form.rows:
            return self._substance() == other._substance()
        # Of a mail that was too big to open, nothing is known.
        ours, theirs = ({file.sha256 for file in each.files} for each in (self, other))
        return bool(ours or self.unopened) and (ours, self.unopened) == (theirs, other.unopened)

    def pattern_of(self, sector: Sector) -> StoredFile | None:
        return next((file for file in self.files if file.name == sector.pattern_file), None)

    def _substance(self) -> tuple[str, list[dict[str, JsonValue]], list[StoredFile | None]]:
        rows = [{key: row[key] for key in row.keys() - {"FE"}} for row in self.form.rows]
        return self.form.status, rows, [self.pattern_of(sector) for sector in self.sectors]


def submission_of(form: Form, files: Sequence[File], *, is_picture: bool = False) -> Submission:
    stored = tuple(StoredFile(name=name, sha256=sha256(data).hexdigest()) for name, data in files)
    return Submission(form=form, files=stored, is_picture=is_picture)


def goes_through_administration(sector: Sector, rules: Rulebook) -> bool:
    """Say whether a sector is in the band that the administrations coordinate (1.4).

    Every table of 5.1 gives that band to fixed access, whatever the technology.
    """
    if sector.technology is Technology.P2P:
        return False
    return any(
        band.overlaps(sector.band)
        if sector.technology in _FIXED_ACCESS
        else band.covers(sector.band)
        for band in rules.bands.through_administration.ranges
    )


def station_name(sector: Sector) -> str:
    return sector.name or sector.locality
