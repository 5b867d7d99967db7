"""A chat endpoint on loopback that follows OpenAI's documented protocol."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

KEY = "sk-test-0123456789"
AZURE = "/openai/deployments/mock-1"


def completion(content, finish_reason="stop", **message):
    choice = {
        "index": 0,
        "message": {"role": "assistant", "content": content, **message},
        "finish_reason": finish_reason,
    }
    return {"id": "chatcmpl-1", "object": "chat.completion", "choices": [choice]}


class MockModel(ThreadingHTTPServer):
    """Answers with `status` and `reply`; with no reply, it stays silent until it is closed."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.status, self.reply, self.requests = 200, completion("Because."), []
        self.closing = threading.Event()
        self.environment = {
            "MCTS_LAB_ASSISTANT_URL": f"http://127.0.0.1:{self.server_port}/v1/",
            "MCTS_LAB_ASSISTANT_MODEL": "mock-1",
            "MCTS_LAB_ASSISTANT_KEY": KEY,
        }
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        mock = self.server
        mock.requests.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        if mock.reply is None:
            mock.closing.wait()
            return
        keys = {
            "/v1/chat/completions": ("Authorization", f"Bearer {KEY}"),
            f"{AZURE}/chat/completions?api-version=2024-10-21": ("api-key", KEY),
        }
        known = self.path in keys and self.headers[keys[self.path][0]] == keys[self.path][1]
        self.send_response(mock.status if known else 401)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(mock.reply).encode())

    def log_message(self, *_):
        pass
