"""What the page asks for after a step, for load runs. A browser test holds it to the page."""

BROWSER_HEADERS = (
    "Connection: keep-alive\r\nAccept: */*\r\nAccept-Encoding: gzip, deflate, br, zstd\r\n"
    "Accept-Language: en-GB,en;q=0.9\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64) Chrome/140\r\n"
    "Sec-Fetch-Site: same-origin\r\nSec-Fetch-Mode: cors\r\nSec-Fetch-Dest: empty\r\n"
)


def tree_query(record):
    choices = [choice["candidates"] for choice in record["selection"]["choices"]]
    added = record["expansion"]["added"][:1] if record["expansion"] else []
    candidates = [each["node"] for choice in choices if len(choice) <= 9 for each in choice]
    return {
        "ply": 0,
        "at": record["iteration"],
        "node": 0,
        "every_player": "true",
        "include": [record["simulation"]["start"], *added, *candidates],
        "siblings": "true",
        "principal": "false",
        "depth": 1,
        "width": 14,
        "whole_up_to": 120,
        "max_nodes": 1500 + len(record["backpropagation"]["updates"]),
        "best_move": "true",
    }
