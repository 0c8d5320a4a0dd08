"""Name an attached file safely, and say what kind of thing it is."""

import mimetypes
import re
import unicodedata
from pathlib import PurePosixPath

from bot.mail.message import Attachment
from bot.mail.text import folded, one_line

UNTYPED = "application/octet-stream"
MAX_STEM_BYTES = 150
MAX_SUFFIX_LENGTH = 10
ZIP_MAGIC = b"PK\x03\x04"
# For a file that comes with no name or type: how it starts, what it holds, and so what it is.
SIGNATURES = (
    (ZIP_MAGIC, b"xl/workbook", ".xlsx"),
    (ZIP_MAGIC, b"opendocument.spreadsheet", ".ods"),
    (ZIP_MAGIC, b"", ".zip"),
    (b"\xd0\xcf\x11\xe0", b"", ".xls"),
    (b"%PDF-", b"", ".pdf"),
    (b"\x89PNG", b"", ".png"),
    (b"\xff\xd8\xff", b"", ".jpg"),
)
SPREADSHEET_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xlsm": "application/vnd.ms-excel.sheet.macroenabled.12",
    ".xls": "application/vnd.ms-excel",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
    ".csv": "text/csv",
}
# A winmail.dat is left over only when it holds nothing but formatting.
DECORATION_TYPES = re.compile(r".*/(x-|vnd\.)?(\w+-signature|pgp-keys|vcard|applefile|ms-tnef)")
LOGO_NAME = re.compile(r"logo|\bfirma|assinatura|signature|banner")
BODY_PICTURE_NAME = re.compile(r"image\d{3}\.|outlook-")  # a gateway may have detached it
PHOTO_NAME = re.compile(r"formul|planil|foto|photo|scan|captura|screenshot|img[_-]")
MAX_LOGO_BYTES = 64 * 1024


def attachment(name: str, content: bytes, kind: str = "", *, inline: bool = False) -> Attachment:
    name = safe_name(name) or "attachment"
    if kind.startswith("application/octet"):
        kind = ""
    if not suffix_of(name):
        name += suffix_by_content(content) or mimetypes.guess_extension(kind) or ""
    if not kind:
        kind = SPREADSHEET_TYPES.get(suffix_of(name)) or mimetypes.guess_type(name)[0] or UNTYPED
    return Attachment(name, content, kind, _is_decoration(name, len(content), kind, inline))


def safe_name(name: str) -> str:
    base = re.split(r"[/\\]", unicodedata.normalize("NFC", one_line(name)))[-1]
    base = re.sub(r'[<>:"|?*]', "_", base).strip(". ")
    cut = len(base) - len(suffix_of(base))
    return base[:cut].encode()[:MAX_STEM_BYTES].decode(errors="ignore") + base[cut:]


def suffix_of(name: str) -> str:
    suffix = PurePosixPath(name).suffix
    return suffix.lower() if len(suffix) <= MAX_SUFFIX_LENGTH else ""


def suffix_by_content(content: bytes) -> str:
    matches = (row[2] for row in SIGNATURES if content.startswith(row[0]) and row[1] in content)
    return next(matches, "")


def is_spreadsheet(file: Attachment) -> bool:
    return suffix_of(file.name) in SPREADSHEET_TYPES


def _is_decoration(name: str, size: int, kind: str, inline: bool) -> bool:
    """Say whether a file is mere decoration, such as a logo.

    A picture in the body may also be a photo of a form, and those are larger than logos.
    """
    if not kind.startswith("image/"):
        return bool(DECORATION_TYPES.fullmatch(kind))
    name = folded(name)
    if PHOTO_NAME.search(name):
        return False
    inline = inline or bool(BODY_PICTURE_NAME.match(name))
    is_small = size <= MAX_LOGO_BYTES
    return (inline and is_small) or ((inline or is_small) and bool(LOGO_NAME.search(name)))
