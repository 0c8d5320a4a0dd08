"""Read a secret from the environment or a file, at each use, so that it can be rotated."""

import os
from pathlib import Path

from config.model import UserError


def read_secret(desk: Path, variable: str | None, file: Path | None) -> str:
    if file is None:
        if secret := os.environ.get(variable or ""):
            return secret
        raise UserError(f"The environment variable {variable} is not set.")
    try:
        return (desk / file).read_text(encoding="utf-8-sig").rstrip("\r\n")
    except OSError as error:
        raise UserError(f"Cannot read {desk / file}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise UserError(f"{desk / file} is not saved as UTF-8.") from None
