"""What the page sends for a step, for load runs. A browser test holds it to the page."""

BROWSER_HEADERS = (
    "Connection: keep-alive\r\nAccept: */*\r\nAccept-Encoding: gzip, deflate, br, zstd\r\n"
    "Accept-Language: en-GB,en;q=0.9\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64) Chrome/140\r\n"
    "Sec-Fetch-Site: same-origin\r\nSec-Fetch-Mode: cors\r\nSec-Fetch-Dest: empty\r\n"
)
STEP = {
    "tree": {
        "siblings": True,
        "depth": 1,
        "width": 14,
        "whole_up_to": 120,
        "max_nodes": 1500,
        "every_player": True,
        "best_move": True,
    }
}
