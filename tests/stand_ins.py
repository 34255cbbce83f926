"""A mail server and a bucket on loopback, which a test can make misbehave."""

import email
import email.policy
import threading
from contextlib import contextmanager

import boto3
from aiosmtpd.controller import Controller
from moto.server import create_backend_app
from werkzeug.serving import WSGIRequestHandler, make_server

from tests.stack.services import free_port

S3_KEYS = {"aws_access_key_id": "test", "aws_secret_access_key": "test"}


class MailServer:
    """Down until it is entered. `answers` gives a reply other than 250 for an address."""

    def __init__(self):
        self.port, self.answers, self.received = free_port(), {}, []

    def __enter__(self):
        self._controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=30)
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    @property
    def recipients(self):
        return sorted(message["To"] for message in self.received)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.answers:
            envelope.rcpt_tos.append(address)
        return self.answers.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class BucketServer:
    """Set `refusing` for 403s, or clear `flowing` to hold every write."""

    def __init__(self):
        self.refusing, self.flowing, self.writes = False, threading.Event(), []
        self.flowing.set()
        self._moto = create_backend_app("s3")

    @classmethod
    @contextmanager
    def running(cls):
        self = cls()
        server = make_server("127.0.0.1", 0, self._answer, threaded=True, request_handler=_Quiet)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.url = f"http://127.0.0.1:{server.server_port}"
        s3 = boto3.resource("s3", "us-east-1", endpoint_url=self.url, **S3_KEYS)
        self.bucket = s3.create_bucket(Bucket=f"roadnoise-{server.server_port}")
        self.writes.clear()
        try:
            yield self
        finally:
            self.flowing.set()
            server.shutdown()

    @property
    def settings(self):
        return {name.upper(): value for name, value in S3_KEYS.items()} | {
            "ROADNOISE_S3_BUCKET": self.bucket.name,
            "ROADNOISE_S3_ENDPOINT": self.url,
            "AWS_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
            "no_proxy": "127.0.0.1",
        }

    def contents(self):
        return {stored.key: stored.get()["Body"].read() for stored in self.bucket.objects.all()}

    def _answer(self, environ, start_response):
        if self.refusing:
            start_response("403 Forbidden", [("Content-Type", "application/xml")])
            return [b"<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>"]
        if environ["REQUEST_METHOD"] == "PUT":
            self.writes.append(environ)
            self.flowing.wait(60)
        return self._moto(environ, start_response)
