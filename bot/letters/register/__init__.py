"""The reports of the register: of an import, and of an audit."""
