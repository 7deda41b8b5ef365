"""Reads the numbers in a request's address, and the JSON in its body."""

import json

from aiohttp import web

from learner.errors import InputError

_LARGEST = 99_999_999


def number_in(
    request: web.Request, name: str, default: int, most: int = _LARGEST, *, least: int = 1
) -> int:
    text = request.query.get(name, str(default))
    if not (text.isascii() and text.isdigit() and len(text) < 9 and least <= int(text) <= most):
        raise web.HTTPBadRequest(text=f"{name} is a number from {least} to {most}\n")
    return int(text)


def json_in(body: bytes, form: str) -> list[object]:
    """One value, or a list of them. `form` tells the sender what is expected."""
    try:
        sent = json.loads(body)
        # A lone surrogate is valid JSON, and no text.
        json.dumps(sent, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise InputError(f"the body is not JSON in UTF-8; {form}") from None
    return sent if isinstance(sent, list) and sent else [sent]
