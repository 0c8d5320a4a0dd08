"""What every settings table and stored value has in common."""

from pydantic import BaseModel, ConfigDict


class Frozen(BaseModel):
    """An immutable value that refuses unknown keys, so that a misspelt one is noticed."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True)


class UserError(Exception):
    """Something the user can mend. The message is one sentence that names the cause."""
