"""One process's web server."""

import gc
import socket
import threading
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from waitress.server import create_server

from assessments.documents import figures
from roadnoise.server.listening import FairSocket, Share
from roadnoise.server.turns import TakingTurns

LARGEST_REQUEST_BYTES = 640 * 1024 * 1024
# Freeing each page's garbage soon keeps the next page in the processor's cache. Full collections stay rare.
GARBAGE_THRESHOLDS = (5000, 10, 200)


def load_site() -> Any:
    application = get_wsgi_application()
    # Import every page now rather than during the first visit, and spare the garbage collector from revisiting it all.
    get_resolver().reverse_dict  # noqa: B018
    gc.freeze()
    return application


def serve(application: Any, sockets: list[socket.socket], share: Share | None = None) -> None:
    """Answers requests until the process is told to stop."""
    connections: dict[int, Any] = {}
    proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server = create_server(
        TakingTurns(application),
        map=connections,
        sockets=[FairSocket(each, share, connections) for each in sockets] if share else sockets,
        threads=settings.WEB_THREADS,
        connection_limit=500,
        ident="Roadnoise",
        max_request_body_size=LARGEST_REQUEST_BYTES,
        url_scheme="https" if settings.BEHIND_TLS else "http",
        **(proxy if settings.TRUSTED_PROXY else {}),
    )
    gc.set_threshold(*GARBAGE_THRESHOLDS)
    if share:
        share.publish(len(connections))
    threading.Thread(target=figures.warm_up, name="warm-up").start()
    server.run()
