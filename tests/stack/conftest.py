import pytest

from tests.stack.services import Postgres, Redis


@pytest.fixture(scope="module")
def postgres():
    if not Postgres.INITDB:
        pytest.skip("PostgreSQL is not installed")
    with Postgres.running() as server:
        yield server


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    if not Redis.PROGRAM:
        pytest.skip("Redis is not installed")
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        yield server
