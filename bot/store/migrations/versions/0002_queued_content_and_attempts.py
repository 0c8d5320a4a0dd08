"""Mail outside a case is queued before it is rendered, and deaths are counted at every step."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("letter", sa.Column("content", sa.Text(), nullable=True))
    op.alter_column("letter", "has_study", new_column_name="is_slow")
    op.create_table(
        "attempt",
        sa.Column("task", sa.String(), nullable=False),
        sa.Column("deaths", sa.Integer(), nullable=False),
        sa.Column("tried_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("task"),
    )
    op.execute(
        "INSERT INTO attempt (task, deaths, tried_at) SELECT 'read:' || id, attempts, received_at"
        " FROM mail WHERE attempts > 0 AND state = 'new'"
    )
    op.drop_column("mail", "attempts")
