"""The coordination form (5.4): read it, check it, write it.

Names load on first use, so that importing this package costs neither openpyxl nor Shapely.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from forms.channels import Carrier, carriers, channels_in, receive_bands
    from forms.fields import FIELDS, Field
    from forms.form import File, Form, Problem
    from forms.reading import marked_copies, read_form, read_table
    from forms.sector import Action, Sector, Technology
    from forms.sheets.sniff import is_pattern, is_spreadsheet
    from forms.sites import count_stations, same_site
    from forms.wording import describe, label, locate, show
    from forms.writing.blank import blank_form
    from forms.writing.tables import write_form, write_table

__all__ = [
    "FIELDS",
    "Action",
    "Carrier",
    "Field",
    "File",
    "Form",
    "Problem",
    "Sector",
    "Technology",
    "blank_form",
    "carriers",
    "channels_in",
    "count_stations",
    "describe",
    "is_pattern",
    "is_spreadsheet",
    "label",
    "locate",
    "marked_copies",
    "read_form",
    "read_table",
    "receive_bands",
    "same_site",
    "show",
    "write_form",
    "write_table",
]

# Cheapest first, since a name is looked for in each in turn.
_MODULES = (
    "sector",
    "form",
    "sites",
    "sheets.sniff",
    "channels",
    "fields",
    "reading",
    "wording",
    "writing.tables",
    "writing.blank",
)


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f"{__name__}.{module}") for module in _MODULES)
    globals()[name] = next(getattr(module, name) for module in modules if hasattr(module, name))
    return globals()[name]
