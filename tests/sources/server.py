"""A loopback HTTP server that misbehaves to order."""

import hashlib
import threading
from collections import defaultdict
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Server(ThreadingHTTPServer):
    """`answers[path]` lists a reply for each request; the last one repeats."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers = defaultdict(lambda: [status(404)])
        self.requests = []
        self.closing = threading.Event()

    def offer(self, path, *answers):
        self.answers[path] = list(answers)
        return self.url + path


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers.get("Range")))
        answers = self.server.answers[self.path.partition("?")[0]]
        with suppress(ConnectionError):
            (answers.pop(0) if len(answers) > 1 else answers[0])(self)

    def reply(self, code, headers):
        self.send_response(code)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_):
        pass


def status(code, **headers):
    return lambda request: request.reply(code, {name.replace("_", "-"): value for name, value in headers.items()})


def file(content, cut=None, stall=False, ranges=True, etag=True, modified=None):
    def answer(request):
        headers = {"ETag": f'"{hashlib.sha256(content).hexdigest()}"'} if etag else {}
        versions = (None, headers.get("ETag"), modified)
        asked = ranges and request.headers.get("If-Range") in versions and request.headers["Range"]
        first = int(asked[6:-1]) if asked else 0
        if first >= len(content) > 0:
            request.reply(416, {"Content-Range": f"bytes */{len(content)}", "Content-Length": 0})
            return
        if asked:
            headers["Content-Range"] = f"bytes {first}-{len(content) - 1}/{len(content)}"
        elif modified:  # a 206 may leave it out
            headers["Last-Modified"] = modified
        request.reply(206 if asked else 200, headers | {"Content-Length": len(content) - first})
        request.wfile.write(content[first:cut])
        if stall:
            request.server.closing.wait()

    return answer


@contextmanager
def serving():
    with Server() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
