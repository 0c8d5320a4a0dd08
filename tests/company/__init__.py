"""A desk behind a company's mail system, as Exchange, Gmail and gateways are known to behave."""
