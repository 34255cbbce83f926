"""A server with two web processes."""

import os
import signal
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.stack.installation import Client, Installation
from tests.stack.services import is_listening, wait_for

EMAIL, PASSWORD = "first@agency.test", "tūī over the wetland"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    settings = {"DJANGO_SETTINGS_MODULE": "tests.stack.gated.settings", "ROADNOISE_WEB_PROCESSES": "2"}
    with Installation(tmp_path_factory.mktemp("two"), **settings) as site:
        site.settings["ROADNOISE_URL"] = site.url
        link = site.command("admin", EMAIL).split()[-1]
        Client(site.serve().url).submit(link, password1=PASSWORD, password2=PASSWORD)
        yield site


def one_browser_on_each(site):
    """Browsers that hold their connections open, by the id of the process that answers them."""
    browsers, every = {}, []

    def both_answer():
        every.append(Client(site.url))
        browsers[every[-1].json("GET", "/gated/process/")["id"]] = every[-1]
        return len(browsers) == 2

    wait_for(both_answer, "two web processes", pause=0.2)
    return browsers


def test_wrong_passwords_given_to_one_process_lock_the_account_in_the_other(site):
    one, other = one_browser_on_each(site).values()
    for _ in range(5):
        one.submit("/accounts/login/", login=EMAIL, password="not the password")
    assert "too many wrong passwords" in other.submit("/accounts/login/", login=EMAIL, password=PASSWORD).text
    assert "sessionid" not in other.cookies


def test_a_body_sent_in_chunks_is_read_and_one_that_is_too_large_is_not(site):
    staff, json = site.api(EMAIL), {"Content-Type": "application/json"}
    chunks = iter([b'{"name": "Sent in ', b'chunks"}'])
    assert staff.post("tokens/", data=chunks, headers=json).json()["name"] == "Sent in chunks"
    with closing(HTTPConnection("127.0.0.1", site.port)) as connection:
        connection.request("POST", "/api/v1/uploads/", headers={"Content-Length": str(641 * 2**20)})
        assert connection.getresponse().status == 413


def test_a_web_process_that_dies_is_replaced(site):
    killed, spared = one_browser_on_each(site)
    os.kill(killed, signal.SIGKILL)
    wait_for(lambda: "Unexpected exit" in site.server.said(), "the server to notice")
    after = set(one_browser_on_each(site))
    assert spared in after
    assert killed not in after


def test_no_web_process_outlives_the_server(site):
    os.kill(site.server.pid, signal.SIGKILL)
    assert wait_for(lambda: not is_listening(site.port), "the port to be free", seconds=60)
