"""Add the administration's mail, letters' dates, where mail was found, and credentials."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    _correspondence()
    _letters()
    _given_files()
    _mail()
    _credentials()
    # Open cases may have timers that they lacked. The next sweep works their days out again.
    op.execute("UPDATE cases SET wake_on = '2000-01-01' WHERE is_open")


def _correspondence() -> None:
    op.create_table(
        "correspondence",
        sa.Column("mail_id", sa.Integer(), sa.ForeignKey("mail.id"), primary_key=True),
        sa.Column("file_number", sa.String(), nullable=True),
        sa.Column("is_open", sa.Boolean(), nullable=False),
        sa.Column("due_on", sa.Date(), nullable=True),
        sa.Column("reminded_on", sa.Date(), nullable=True),
        sa.Column("answer_id", sa.Integer(), sa.ForeignKey("letter.id"), nullable=True),
    )
    op.create_index("ix_correspondence_file_number", "correspondence", ["file_number"])
    op.create_index("ix_correspondence_is_open", "correspondence", ["is_open"])


def _letters() -> None:
    op.add_column("letter", sa.Column("dated_on", sa.Date(), nullable=True))
    op.add_column("letter", _flag("needs_review"))
    op.add_column("letter", sa.Column("carried_by", sa.Integer(), nullable=True))
    op.create_index("ix_letter_carried_by", "letter", ["carried_by"])
    op.create_index("ix_letter_queue", "letter", ["state", "raw", "audience", "is_slow", "id"])


def _given_files() -> None:
    op.add_column("enclosure", _flag("is_given"))
    # What the desk makes is stored only inside its mail. What staff give is also a blob.
    op.execute("UPDATE enclosure SET is_given = TRUE WHERE sha256 IN (SELECT sha256 FROM blob)")


def _mail() -> None:
    for name in ("filed_as", "place", "stand_in"):
        op.add_column("mail", sa.Column(name, sa.String(), nullable=True))
    op.add_column("mail", sa.Column("folder", sa.String(), nullable=False, server_default=""))
    op.add_column("mail", sa.Column("counts_from", sa.Date(), nullable=True))
    op.add_column("mail", _flag("is_junk"))
    op.add_column("mail", _flag("is_old"))
    op.create_index("ix_mail_stand_in", "mail", ["stand_in"])
    op.execute(
        "UPDATE mail SET filed_as = 'before-upgrade' WHERE state = 'done' AND case_ref IS NULL"
    )


def _credentials() -> None:
    op.create_table(
        "credential",
        sa.Column("sha256", sa.String(), primary_key=True),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("is_read_only", sa.Boolean(), nullable=False),
        sa.Column("browser", sa.String(), nullable=True),
        sa.Column("tries", sa.Integer(), nullable=False),
    )
    op.create_index("ix_credential_name", "credential", ["name"])


def _flag(name: str) -> "sa.Column[bool]":
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
