"""`--listen [HOST:]PORT`."""

import errno
import os
import socket
from ipaddress import ip_address

from learner.errors import LearnerError, SettingsError

_LOOPBACK = "127.0.0.1"


def parse_address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) <= 5 and int(port) <= 65535):
        raise SettingsError(
            f"bad --listen {text!r}; give PORT or HOST:PORT, with a port from 0 to 65535"
        )
    return host.strip("[]") or _LOOPBACK, int(port)


def is_loopback(text: str) -> bool:
    host = parse_address(text)[0]
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def listen_on(text: str) -> socket.socket:
    host, port = parse_address(text)
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None)
        reason = os.strerror(number) if number and number > 0 else "unknown host"
        if number == errno.EADDRINUSE:
            reason = "the port is in use; name another with --listen"
        raise LearnerError(f"cannot listen on {host}:{port}: {reason}") from None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
