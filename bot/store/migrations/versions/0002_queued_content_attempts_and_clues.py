"""Queue all mail before rendering it, count deaths at every step, and keep each mail's clues."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _queued_content()
    _attempts()
    _clues()
    _assignments()
    # Open cases may have timers that they lacked. The next sweep works their days out again.
    op.execute("UPDATE cases SET wake_on = '2000-01-01' WHERE is_open")


def _queued_content() -> None:
    op.add_column("letter", sa.Column("content", sa.Text(), nullable=True))
    op.alter_column("letter", "has_study", new_column_name="is_slow")


def _attempts() -> None:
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


def _clues() -> None:
    op.create_table(
        "clues",
        sa.Column("mail_id", sa.Integer(), sa.ForeignKey("mail.id"), primary_key=True),
        sa.Column("clues", sa.Text(), nullable=False),
    )
    op.create_index("ix_mail_received_at", "mail", ["received_at"])
    # The worker reads the stored mail again for its clues, from this number down.
    op.execute(
        "INSERT INTO mark (name, value) SELECT 'unindexed-through', CAST(id AS TEXT)"
        " FROM mail ORDER BY id DESC LIMIT 1"
    )


def _assignments() -> None:
    op.add_column("mail", sa.Column("assignments", sa.JSON(), nullable=False, server_default="[]"))
    mail = sa.table("mail", sa.column("id"), sa.column("assignments", sa.JSON()))
    waiting = sa.text(
        "SELECT id, case_ref, party FROM mail WHERE is_admitted AND state <> 'done'"
        " AND case_ref IS NOT NULL AND party IS NOT NULL"
    )
    connection = op.get_bind()
    for mail_id, ref, party in connection.execute(waiting).all():
        assignments = [json.dumps({"ref": ref, "party": party})]
        connection.execute(
            mail.update().where(mail.c.id == mail_id).values(assignments=assignments)
        )
