"""An entry of the directory of operators (5.5)."""

import re
import unicodedata
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from config.bands import Band
from config.countries import Country
from config.model import Frozen

_ADDRESS = re.compile(r"[a-z0-9!#$%&'*+/=?^_`{|}~.-]+@[a-z0-9-]+(\.[a-z0-9-]+)*")
_LEGAL_FORM = re.compile(r"( (s ?a ?e ?c ?a|s ?a ?[eu]?|s ?r ?l|ltda|limitada|eireli))+$")
_RANGE = re.compile(r"\s*(\d{4}(?:[.,]\d+)?)\s*[-–]\s*(\d{4}(?:[.,]\d+)?)\s*(?:MHz)?\s*")


def _address(text: str) -> str:
    address = text.strip().lower()
    if not _ADDRESS.fullmatch(address):
        raise ValueError(f"{text!r} is not a mail address")
    return address


def _band(value: object) -> object:
    if not isinstance(value, str):
        return value
    match = _RANGE.fullmatch(value)
    low, high = (float(end.replace(",", ".")) for end in match.groups()) if match else (0, 0)
    if low >= high:
        raise ValueError(f'{value!r} is not a range in MHz, such as "1805-1850"')
    return Band(low, high)


def _country(value: object) -> Country:
    try:
        return Country(str(value))
    except ValueError:
        raise ValueError(f"{value!r} is not one of {', '.join(Country)}") from None


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


Address = Annotated[str, AfterValidator(_address)]
Addresses = Annotated[tuple[Address, ...], BeforeValidator(_listed), Field(min_length=1)]
CountryCode = Annotated[Country, BeforeValidator(_country)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Bands = Annotated[tuple[Annotated[Band, BeforeValidator(_band)], ...], BeforeValidator(_listed)]


class Operator(Frozen):
    """A mobile or fixed-access operator, or the holder of point-to-point links (4.1.4)."""

    name: Name
    country: CountryCode
    email: Addresses
    bands: Bands = ()  # where it transmits; none given means that any band may affect it

    @property
    def domains(self) -> set[str]:
        return {domain_of(address) for address in self.email}


@lru_cache(maxsize=1024)
def company_key(name: str) -> str:
    """Reduce a company's name to what its spellings share: TIM S/A and Tim S.A. are both "tim"."""
    letters = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    words = " ".join(re.findall(r"[a-z0-9]+", letters))
    return _LEGAL_FORM.sub("", words).replace(" ", "") or name


def domain_of(address: str) -> str:
    return address.rpartition("@")[2]
