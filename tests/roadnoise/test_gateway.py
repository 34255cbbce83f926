"""Who a request is from, behind no proxy, one or two."""

import pytest

from assessments.errors import InputError
from roadnoise import environment
from roadnoise.gateway import believe_proxies


@pytest.mark.parametrize(
    ("proxies", "peer", "chain", "sender"),
    [
        ("", "192.0.2.1", "198.51.100.7", "192.0.2.1"),
        ("127.0.0.1", "192.0.2.1", "198.51.100.7", "192.0.2.1"),
        ("127.0.0.1", "127.0.0.1", "", "127.0.0.1"),
        ("127.0.0.1", "127.0.0.1", "203.0.113.9, 198.51.100.7", "198.51.100.7"),
        ("10.0.0.0/8", "10.2.3.4", "198.51.100.7", "198.51.100.7"),
        ("10.1.2.3/8, 127.0.0.1", "127.0.0.1", "203.0.113.9, 198.51.100.7, 10.9.9.9", "198.51.100.7"),
        ("127.0.0.1", "::ffff:127.0.0.1", "::ffff:198.51.100.7", "198.51.100.7"),
        ("::ffff:127.0.0.1", "127.0.0.1", "198.51.100.7", "198.51.100.7"),
        ("", "::ffff:192.0.2.1", "", "192.0.2.1"),
        ("::1", "::1", "[2001:db8::7]:4711", "2001:db8::7"),
        ("127.0.0.1", "127.0.0.1", "198.51.100.7:4711", "198.51.100.7"),
        ("127.0.0.1", "127.0.0.1", "198.51.100.7, unknown", "127.0.0.1"),
        ("*", "172.17.0.1", "203.0.113.9, 198.51.100.7", "198.51.100.7"),
        ("*,10.0.0.0/8", "172.17.0.1", "203.0.113.9, 198.51.100.7, 10.9.9.9", "198.51.100.7"),
    ],
)
def test_the_sender_is_the_last_address_that_is_not_our_proxy(settings, monkeypatch, proxies, peer, chain, sender):
    monkeypatch.setenv("ROADNOISE_PROXY", proxies)
    settings.TRUST_NEAREST_PROXY, settings.TRUSTED_PROXIES = environment.proxies("")
    believe_proxies(request := {"REMOTE_ADDR": peer, "HTTP_X_FORWARDED_FOR": chain})
    assert request == {"REMOTE_ADDR": sender}


def test_a_stranger_cannot_claim_to_have_used_https():
    request = {"REMOTE_ADDR": "192.0.2.1", "HTTP_X_FORWARDED_PROTO": "https", "wsgi.url_scheme": "http"}
    believe_proxies(request)
    assert request["wsgi.url_scheme"] == "http"


def test_a_proxy_that_could_never_match_is_refused(monkeypatch):
    monkeypatch.setenv("ROADNOISE_PROXY", "proxy.agency.test")
    with pytest.raises(InputError, match="ROADNOISE_PROXY"):
        environment.proxies("")
