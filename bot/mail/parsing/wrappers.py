"""Name a file that holds others, when the desk cannot take them out."""

import re
from dataclasses import replace

from bot.mail.message import Attachment, Wrapper
from bot.mail.parsing.files import suffix_of

_BY_CONTENT = {
    b"Rar!\x1a\x07": Wrapper.RAR,
    b"7z\xbc\xaf\x27\x1c": Wrapper.SEVEN_ZIP,
    b"\x1f\x8b\x08": Wrapper.GZIP,
    b"\x76\xe8\x04\x60\xc4\x11\xe3\x86": Wrapper.PROTECTED_MAIL,  # Microsoft Purview
    b"-----BEGIN PGP MESSAGE": Wrapper.PROTECTED_MAIL,
}
_BY_SUFFIX = {
    ".rar": Wrapper.RAR,
    ".7z": Wrapper.SEVEN_ZIP,
    ".zip": Wrapper.ZIP,
    ".zipx": Wrapper.ZIP,
    ".tar": Wrapper.TAR,
    ".msg": Wrapper.OUTLOOK_MESSAGE,
    ".rpmsg": Wrapper.PROTECTED_MAIL,
    ".p7m": Wrapper.PROTECTED_MAIL,
    ".pgp": Wrapper.PROTECTED_MAIL,
    ".gpg": Wrapper.PROTECTED_MAIL,
}
_PROTECTED_TYPES = re.compile(
    r"application/(x-)?(microsoft-rpmsg-message|pkcs7-mime|pgp-encrypted)"
)


def named_as_a_wrapper(file: Attachment) -> Attachment:
    if not (wrapper := _wrapper_of(file)):
        return file
    is_locked = file.locked or wrapper is Wrapper.PROTECTED_MAIL
    return replace(file, wrapper=wrapper, locked=is_locked, decoration=False)


def _wrapper_of(file: Attachment) -> Wrapper | None:
    if _PROTECTED_TYPES.fullmatch(file.content_type):
        return Wrapper.PROTECTED_MAIL
    found = (kind for start, kind in _BY_CONTENT.items() if file.content.startswith(start))
    return next(found, None) or _BY_SUFFIX.get(suffix_of(file.name))
