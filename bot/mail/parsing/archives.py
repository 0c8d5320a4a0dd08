"""Open the wrappers that a form comes in: a zip, or an opaque S/MIME signature."""

import re
import zipfile
import zlib
from io import BytesIO

from bot.mail.limits import Budget
from bot.mail.message import Attachment
from bot.mail.parsing.files import SPREADSHEET_TYPES, ZIP_MAGIC, suffix_of

# Office documents are zips too, known by their name or by one of these members.
DOCUMENT_SUFFIXES = {*SPREADSHEET_TYPES, ".docx", ".odt", ".kmz"}
DOCUMENT_MEMBERS = {"[Content_Types].xml", "mimetype"}
LITTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store$|Thumbs\.db$|~\$|\.~lock\.)|/$")
DIRECTORY_ENTRY = b"PK\x01\x02"
ENCRYPTED_FLAG = 0x1
UTF8_FLAG = 0x800
# zipfile cannot bound what the other methods unpack to.
BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)
SMIME_TYPES = ("application/pkcs7-mime", "application/x-pkcs7-mime")


class Locked(Exception):
    """Raised for a file that takes a password or a key."""


def unzip(file: Attachment, budget: Budget) -> list[tuple[str, bytes]] | None:
    """The names and contents of its members; None unless it is an archive that can be read."""
    if not file.content.startswith(ZIP_MAGIC) or suffix_of(file.name) in DOCUMENT_SUFFIXES:
        return None
    budget.spend(parts=file.content.count(DIRECTORY_ENTRY))  # before zipfile lists them all
    try:
        with zipfile.ZipFile(BytesIO(file.content)) as archive:
            members = [entry for entry in archive.infolist() if not LITTER.search(entry.filename)]
            if any(entry.flag_bits & ENCRYPTED_FLAG for entry in members):
                raise Locked
            if not members or any(_stays_packed(entry) for entry in members):
                return None
            budget.spend(unpacked_bytes=sum(entry.file_size for entry in members))
            return [(_name(entry), _read(archive, entry)) for entry in members]
    except BROKEN_ZIP:
        return None


def _stays_packed(entry: zipfile.ZipInfo) -> bool:
    return entry.filename in DOCUMENT_MEMBERS or entry.compress_type not in BOUNDED_METHODS


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as member:
        return member.read(entry.file_size)  # with no size, a false one would not hold it back


def _name(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & UTF8_FLAG:
        return entry.filename
    raw = entry.filename.encode("cp437", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp850")  # what Windows writes in Spanish and Portuguese


def signed_content(file: Attachment) -> bytes | None:
    """What an opaque signature wraps. The signature itself is not checked."""
    if file.content_type not in SMIME_TYPES and suffix_of(file.name) != ".p7m":
        return None
    from asn1crypto.cms import ContentInfo  # slow to import, and seldom needed

    try:
        envelope = ContentInfo.load(file.content)
        if "enveloped" in envelope["content_type"].native:
            raise Locked
        content = envelope["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None
    return content if isinstance(content, bytes) else None
