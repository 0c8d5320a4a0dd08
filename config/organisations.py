"""Tell which organisation a mail address belongs to."""

from functools import lru_cache

from config.operators import domain_of

# Labels under which anyone can register a name, as in pampa.com.br and pampa.onmicrosoft.com.
_REGISTRIES = {"com", "net", "org", "gov", "gob", "gub", "edu", "co", "coop", "int", "mil"}
_REGISTRIES |= {"adv", "eng", "ind", "inf", "srv", "tec"}
_HOSTS = {"onmicrosoft", "zendesk", "atlassian", "freshdesk", "service-now"}
# Where anyone can have a mailbox, under any ending.
_PUBLIC_PROVIDERS = {
    *("gmail", "googlemail", "hotmail", "outlook", "live", "msn", "yahoo", "ymail", "aol"),
    *("icloud", "me", "proton", "protonmail", "gmx", "zoho", "yandex", "mail", "googlegroups"),
    *("uol", "bol", "terra", "ig", "adinet", "vera", "arnet", "fibertel", "speedy"),
}


@lru_cache(maxsize=4096)
def organisation_of(address: str) -> str:
    """Return the domain less its subdomains, or at a public provider the address itself."""
    labels = domain_of(address).split(".")
    second = "".join(labels[-2:-1])
    is_registry = second in _HOSTS or second in _REGISTRIES
    registered = labels[-3:] if is_registry else labels[-2:]
    return address if registered[0] in _PUBLIC_PROVIDERS else ".".join(registered)
