"""Find links that stand in for a file. The desk never opens one."""

import re
from urllib.parse import unquote

_URL = re.compile(r"https?://[^\s<>\"]{1,2000}", re.IGNORECASE)
# Gateways wrap a link in one of their own, so these are looked for anywhere in it.
_STORAGE = re.compile(
    r"[/.-](sharepoint|onedrive|1drv|dropbox|wetransfer|nextcloud|owncloud|mediafire|sendgb)[.-]"
    r"|/(drive|docs|sheets|confidential-mail)\.google\.|/(app\.)?box\.\w+/s/|/we\.tl/|/mega\.nz/"
    r"|/index\.php/s/"
)
_FILE = re.compile(r"\.(xls[xmb]?|ods|csv|zip|rar|7z)\b")
_MOST_LINKS = 5


def links_to_files(text: str) -> tuple[str, ...]:
    found = (url for url in _URL.findall(text) if leads_to_a_file(url))
    return tuple(dict.fromkeys(found))[:_MOST_LINKS]


def leads_to_a_file(url: str) -> bool:
    plain = unquote(url).lower()
    return bool(_STORAGE.search(plain) or _FILE.search(plain.split("/", 3)[-1]))
