"""The desk's logo as a data: URL, the only kind that a PDF may load."""

import base64
import io
from functools import lru_cache
from pathlib import Path

from defusedxml import ElementTree

# 300 dots an inch at the largest size that page.css prints it. More would slow every letter.
_MOST_PIXELS = (600, 170)


def logo_url(path: Path) -> str:
    """Return the logo as a data: URL. Raises if the file is missing, or is not a whole picture."""
    return _url(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=1)
def _url(path: Path, _changed_at: int) -> str:
    content, content_type = path.read_bytes(), "image/svg+xml"
    if path.suffix.lower() == ".svg":
        ElementTree.fromstring(content)
    else:
        content, content_type = _small_png(content), "image/png"
    return f"data:{content_type};base64,{base64.b64encode(content).decode()}"


def _small_png(content: bytes) -> bytes:
    from PIL import Image, UnidentifiedImageError

    try:
        picture = Image.open(io.BytesIO(content)).convert("RGBA")
    except UnidentifiedImageError:
        raise ValueError("it is not a PNG, JPEG or SVG picture") from None
    picture.thumbnail(_MOST_PIXELS)
    # On white, since a transparent picture takes several times as long to embed.
    page = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    png = io.BytesIO()
    page.convert("RGB").save(png, "PNG")
    return png.getvalue()
