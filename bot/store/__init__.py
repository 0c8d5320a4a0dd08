"""The database: SQLModel tables, Alembic migrations, and one module of queries a subject."""
