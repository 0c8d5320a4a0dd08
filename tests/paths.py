"""Where the tests' data lies."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
FORMS = DATA / "forms"

# Third-party data that the project may not carry, in a folder beside the checkout.
REFERENCE = ROOT.parent / "shared"
needs_reference_data = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="needs third-party reference data that the project cannot carry"
)
MAIL = FORMS.parent / "mail"
