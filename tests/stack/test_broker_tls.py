"""`rediss://` against a Redis with a certificate of its own making."""

import shutil
import subprocess

import pytest

from tests.stack.installation import Installation
from tests.stack.services import Process, Redis, free_port, is_listening

pytestmark = pytest.mark.skipif(not (Redis.PROGRAM and shutil.which("openssl")), reason="Needs Redis and OpenSSL")


def connects():
    from roadnoise.celery import app

    try:
        app.connection_for_write().ensure_connection(max_retries=0)
    except Exception as error:
        return str(error)
    return "connected"


def test_only_a_trusted_certificate_for_the_right_host_is_accepted(tmp_path):
    port, certificate, key = free_port(), tmp_path / "certificate.pem", tmp_path / "key.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=redis -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*make.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    tls = ["--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    redis = Process([Redis.PROGRAM, "--bind", "127.0.0.1", "--port", 0, "--save", "", *tls], tmp_path / "redis.log")
    redis.wait_until(lambda: is_listening(port), "Redis")

    def outcome(url):
        return Installation(tmp_path, CELERY_BROKER_URL=url).call("tests.stack.test_broker_tls", "connects")

    try:
        assert "certificate verify failed" in outcome(f"rediss://127.0.0.1:{port}/0")
        assert "mismatch" in outcome(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}")
        assert outcome(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}") == "connected"
    finally:
        redis.kill()
