"""The directory of operators (5.5): those of desk.toml, and what has been added since."""

from collections.abc import Iterable, Iterator

from sqlmodel import Session, col, select

from bot.store.tables import OperatorRow
from config.operators import Operator
from config.organisations import organisation_of


class Directory:
    def __init__(self, session: Session, configured: Iterable[Operator]) -> None:
        self._session = session
        self._operators = {operator.name.casefold(): operator for operator in configured}
        for text in session.exec(select(OperatorRow.operator).order_by(col(OperatorRow.name))):
            self._lay_over(Operator.model_validate_json(text))

    def __iter__(self) -> Iterator[Operator]:
        return iter(self._operators.values())

    def named(self, name: str) -> Operator | None:
        return self._operators.get(name.strip().casefold())

    def at(self, address: str) -> list[Operator]:
        """List the operators at an address.

        There are several when one office answers for a group's companies.
        """
        return [operator for operator in self if address in operator.email]

    def behind(self, addresses: Iterable[str]) -> list[Operator]:
        """List the operators at whose organisation any of these addresses is."""
        wanted = set(map(organisation_of, addresses))
        return [each for each in self if not wanted.isdisjoint(map(organisation_of, each.email))]

    def put(self, operator: Operator) -> Operator:
        """Replace what was added under that name. What desk.toml says of it stays."""
        known = self.named(operator.name)
        entry = operator.model_copy(update={"name": known.name}) if known else operator
        self._session.merge(OperatorRow(name=entry.name, operator=entry.model_dump_json()))
        return self._lay_over(entry)

    def added(self, name: str) -> Operator | None:
        row = self._row(name)
        return Operator.model_validate_json(row.operator) if row else None

    def remove(self, name: str) -> None:
        self._session.delete(self._row(name))

    def _row(self, name: str) -> OperatorRow | None:
        known = self.named(name)
        return self._session.get(OperatorRow, known.name) if known else None

    def _lay_over(self, operator: Operator) -> Operator:
        if known := self.named(operator.name):
            email = tuple(dict.fromkeys((*known.email, *operator.email)))
            operator = known.model_copy(
                update={"email": email, "bands": operator.bands or known.bands}
            )
        self._operators[operator.name.casefold()] = operator
        return operator
