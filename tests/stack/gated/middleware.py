import time

from django.conf import settings
from django.db import connection


def hold_after_statement(get_response):
    """With a `Hold-After` header, waits after the first statement that starts so, inside its transaction."""

    def middleware(request):
        if not (start := request.headers.get("Hold-After")):
            return get_response(request)

        def hold(execute, sql, *arguments):
            result = execute(sql, *arguments)
            if sql.startswith(start):
                (settings.DATA_DIR / "holding").touch()
                while not (settings.DATA_DIR / "release").exists():
                    time.sleep(0.02)
            return result

        with connection.execute_wrapper(hold):
            return get_response(request)

    return middleware
