"""Mail past a limit is refused quickly: each is read by a process with capped memory and time."""

import struct
import subprocess
import sys
import zipfile
from base64 import encodebytes
from functools import cache
from io import BytesIO

import pytest

from bot.mail import Excess, parse
from tests.mail.samples import ANA, FORM, carrying, with_head, zipped

MEGABYTE = 2**20
CAPPED_READER = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from pathlib import Path
from bot.mail import parse
for path in sys.argv[1:]:
    mail = parse(Path(path).read_bytes())
    print(mail.sender, mail.excess)
"""


def mail_of(kind, body):
    return with_head(f"From: {ANA}\nContent-Type: {kind}", body)


def file_of(content):
    return mail_of("application/zip\nContent-Transfer-Encoding: base64", encodebytes(content))


@cache
def zip_of_zeros(megabytes):
    buffer = BytesIO()
    archive = zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("zeros", "w") as member:
        for _ in range(megabytes):
            member.write(bytes(MEGABYTE))
    return buffer.getvalue()


def zip_that_lies_about_its_size():
    archive = bytearray(zip_of_zeros(201))
    struct.pack_into("<I", archive, archive.rindex(b"PK\x01\x02") + 24, 10)
    return archive


def nested_parts(levels):
    opening = b"--%d\nContent-Type: multipart/mixed; boundary=%d\n\n"
    return mail_of("multipart/mixed; boundary=0", b"".join(opening % (n, n + 1) for n in levels))


HOSTILE = {
    Excess.SIZE: [lambda: mail_of("text/plain", bytes(35 * MEGABYTE))],
    Excess.UNPACKED: [
        lambda: file_of(zip_of_zeros(201)),
        lambda: file_of(zipped({f"{n}.zip": zip_of_zeros(21) for n in range(10)})),
    ],
    Excess.NESTING: [
        lambda: nested_parts(range(50_000)),
        lambda: mail_of("message/rfc822", b"Content-Type: message/rfc822\n\n" * 50_000),
    ],
    Excess.PARTS: [
        lambda: mail_of("multipart/mixed; boundary=b", b"--b\n" * 5_000_000),
        lambda: file_of(zipped({str(n): b"" for n in range(2_001)})),
        lambda: file_of(b"\x78\x9f\x3e\x22" + bytes(5 * MEGABYTE)),
    ],
    None: [
        lambda: file_of(bytes(25 * MEGABYTE)),
        lambda: file_of(zip_that_lies_about_its_size()),
        lambda: mail_of("text/html", b"<a <!-- <style " * MEGABYTE),
        lambda: mail_of("text/html", b"<" + b"a" * MEGABYTE + b"&#" + b"9" * MEGABYTE),
        lambda: mail_of("text/plain", b"\n" * 30 * MEGABYTE),
        lambda: mail_of("text/plain", b"a 1:00 wrote:\n" + b"> a 1:00 wrote:\n" * MEGABYTE),
        lambda: mail_of("text/plain" + ("\nTo: " + '\\"\\(' * 4_000) * 15, b""),
        lambda: nested_parts(range(10)) + b"--10\n\n" + b"x" * 34 * MEGABYTE,
        lambda: mail_of("text/plain\nX-Failed-Recipients: x", b" \n" * MEGABYTE),
    ],
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on address space")
@pytest.mark.parametrize("excess", HOSTILE)
def test_hostile_mail_is_cheap_and_its_headers_stay_usable(tmp_path, excess):
    paths = [tmp_path / str(number) for number in range(len(HOSTILE[excess]))]
    for path, build in zip(paths, HOSTILE[excess], strict=True):
        path.write_bytes(build())
    report = subprocess.check_output([sys.executable, "-c", CAPPED_READER, *paths], text=True)
    assert report.splitlines() == [f"{ANA} {excess}"] * len(paths)
    for path in paths:
        path.unlink()


@pytest.mark.parametrize(("levels", "excess"), [(10, None), (11, Excess.NESTING)])
def test_ten_levels_are_opened_and_no_more(levels, excess):
    forwarded = archived = ("form.xlsx", FORM)
    for _ in range(levels):
        forwarded = ("a.eml", bytes(carrying(*reversed(forwarded))))
        archived = ("a.zip", zipped(dict([archived])))
    for name, content in (forwarded, archived):
        mail = parse(bytes(carrying(content, name)))
        assert mail.excess is excess
        assert [file.content for file in mail.attachments] == ([] if excess else [FORM])
