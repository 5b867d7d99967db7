import os
import secrets

import pytest
import sqlalchemy as sa


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The URL of an empty database of each kind. Another parameter is PostgreSQL's options."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'lab.db'}"
        return
    if not (address := os.environ.get("TEST_POSTGRES_URL")):
        pytest.skip("no PostgreSQL: set TEST_POSTGRES_URL to a server that may create databases")
    url, name = sa.make_url(address), f"test_{secrets.token_hex(6)}"
    engine = sa.create_engine(
        url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT"
    )
    with engine.connect() as connection:
        options = request.param.removeprefix("postgresql")
        connection.exec_driver_sql(f"CREATE DATABASE {name} {options}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()
