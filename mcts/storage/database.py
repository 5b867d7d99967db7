"""Opening the database, and bringing its schema up to date."""

import os
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from platformdirs import user_data_path

from mcts.errors import LabError

MIGRATIONS = Path(__file__).with_name("migrations")
MIGRATION_LOCK = 0x6D637473  # PostgreSQL advisory lock; "mcts" in ASCII

metadata = sa.MetaData()
workspaces = sa.Table(
    "workspaces",
    metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("view_id", sa.String(32), nullable=False, unique=True),
    sa.Column("revision", sa.Integer, nullable=False),
    sa.Column("bytes", sa.BigInteger, nullable=False),
    sa.Column("changed_at", sa.Double, nullable=False),
    sa.Column("cursor", sa.Text),
    sa.Column("open_question", sa.String(64)),
)
changes = sa.Table(
    "changes",
    metadata,
    sa.Column("workspace_id", sa.String(32), sa.ForeignKey("workspaces.id"), primary_key=True),
    sa.Column("revision", sa.Integer, primary_key=True),
    sa.Column("command", sa.Text, nullable=False),
    sa.Column("data", sa.LargeBinary, nullable=False),
)
answers = sa.Table(
    "answers",
    metadata,
    sa.Column("workspace_id", sa.String(32), sa.ForeignKey("workspaces.id"), primary_key=True),
    sa.Column("device", sa.String(64), primary_key=True),
    sa.Column("question", sa.String(64), nullable=False),
    sa.Column("answer", sa.Text, nullable=False),
)


def connect(address: str | None) -> sa.Engine:
    """Open a database URL, or the default SQLite file in the user's data folder."""
    url = _checked_url(address)
    try:
        engine = _sqlite(url) if url.get_backend_name() == "sqlite" else _postgres(url)
        _upgrade(engine)
    except (sa.exc.SQLAlchemyError, OSError) as error:
        advice = "" if address else ". Name another with --database; sqlite:// keeps nothing."
        raise _unusable(
            f"Cannot open the database {_masked(url)}: {cause(error)}{advice}"
        ) from None
    return engine


def cause(error: Exception) -> str:
    """The driver's own first line, without the statement or its values."""
    return str(getattr(error, "orig", None) or error).strip().partition("\n")[0]


def _masked(url: sa.URL) -> str:
    """SQLAlchemy hides a password before the host, but not one in the query."""
    secret = {name: "hidden" for name in url.query if "password" in name.lower()}
    return str(url.update_query_dict(secret))


def _checked_url(address: str | None) -> sa.URL:
    if address is None:
        path = user_data_path("mcts-lab", appauthor=False) / "workspaces.db"
        return sa.URL.create("sqlite", database=str(path))
    try:
        url = sa.make_url(address)
        if url.get_backend_name() == "sqlite":
            return url.set(database=url.database and os.path.expanduser(url.database))
        if url.get_backend_name() in ("postgresql", "postgres"):
            return url
    except (sa.exc.ArgumentError, ValueError):
        pass
    raise _unusable("The database should be sqlite:///PATH or postgresql://USER@HOST/NAME.")


def _sqlite(url: sa.URL) -> sa.Engine:
    options: dict[str, Any] = {}
    if url.database in (None, "", ":memory:"):
        # Each connection would get a database of its own, so threads take turns with one.
        options = {"poolclass": sa.QueuePool, "pool_size": 1, "max_overflow": 0}
    else:
        Path(str(url.database)).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    engine = sa.create_engine(
        url,
        hide_parameters=True,
        paramstyle="named",
        connect_args={"timeout": 30, "check_same_thread": False},
        **options,
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "journal_size_limit=16000000"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgres(url: sa.URL) -> sa.Engine:
    if "+" not in url.drivername:
        url = url.set(drivername="postgresql+psycopg")
    try:
        # Without an encoding, a SQL_ASCII database gives its text as bytes.
        return sa.create_engine(
            url, hide_parameters=True, pool_size=8, pool_pre_ping=True, client_encoding="utf8"
        )
    except ImportError:
        raise _unusable('PostgreSQL needs the postgres extra: pip install ".[postgres]"') from None


def _upgrade(engine: sa.Engine) -> None:
    known = sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    with engine.begin() as connection:
        # Servers that start together migrate one after the other.
        if engine.name == "sqlite":
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK)))
        version = None
        if sa.inspect(connection).has_table("alembic_version"):
            version = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
        if version == known[-1]:
            return
        if version is not None and version not in known:
            raise _unusable(
                f"The database has schema {version}, and this MCTS Lab knows up to {known[-1]}. "
                "Upgrade MCTS Lab, or choose another database."
            )
        from alembic import command, config  # slow to import, and seldom needed

        settings = config.Config(attributes={"connection": connection})
        settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        command.upgrade(settings, "head")


def _unusable(message: str) -> LabError:
    return LabError("database_unusable", message, "database")
