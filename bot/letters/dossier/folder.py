"""The dossier's files: names that are harmless on any system, and their manifest."""

import hashlib
import re
import unicodedata
from itertools import count
from pathlib import PurePosixPath

MANIFEST = "SHA256SUMS"

_MOST_STEM = 80  # characters
# Any other file gets ".bin", so that a double click runs nothing.
_DOCUMENT = re.compile(r"\.(pdf|eml|xls[xm]?|ods|csv|txt|docx?|odt|png|jpe?g|zip|kml|geojson)")


class Folder:
    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self._paths: dict[str, str] = {}  # by SHA-256
        self._taken: set[str] = set()  # in lower case, as Windows and macOS compare them

    def add(self, directory: str, name: str, content: bytes) -> str:
        """Add a file, and return its path. Contents that are here already keep their path."""
        checksum = hashlib.sha256(content).hexdigest()
        if checksum not in self._paths:
            path = self._free_path(directory, *_harmless(name))
            self._paths[checksum], self.files[path] = path, content
            self._taken.add(path.lower())
        return self._paths[checksum]

    @property
    def checksums(self) -> dict[str, str]:
        return dict(sorted((path, checksum) for checksum, path in self._paths.items()))

    def sealed(self) -> dict[str, bytes]:
        """Return the files with their manifest, which is in the format of `sha256sum`."""
        lines = (f"{checksum}  {path}\n" for path, checksum in self.checksums.items())
        return {**self.files, MANIFEST: "".join(lines).encode()}

    def _free_path(self, directory: str, stem: str, suffix: str) -> str:
        names = (f"{stem}-{n}{suffix}" if n > 1 else stem + suffix for n in count(1))
        paths = (str(PurePosixPath(directory, name)) for name in names)
        return next(path for path in paths if path.lower() not in self._taken)


def _harmless(name: str) -> tuple[str, str]:
    """A stem and a suffix in plain ASCII. A sender's name must come after a prefix of ours."""
    unaccented = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    path = PurePosixPath(re.sub(r"\.{2,}|[^\w.-]+", "_", unaccented))
    if _DOCUMENT.fullmatch(path.suffix.lower()):
        return path.stem[:_MOST_STEM], path.suffix.lower()
    return path.name[:_MOST_STEM].rstrip("."), ".bin"
