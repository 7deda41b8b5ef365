"""The checks of the Host and Origin headers.

A web site can point its own name at this machine, and have its visitor's browser read the daemon.
Such a request carries that site's name, so only addresses and names of our own are served.
"""

import socket
from ipaddress import ip_address

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware


def only_own_hosts(listener: socket.socket, name: str) -> Middleware:
    """`name` is the host that `--listen` was given."""
    is_local = ip_address(listener.getsockname()[0]).is_loopback
    names = {"localhost", name.lower(), *([] if is_local else [socket.gethostname().lower()])}

    def is_own(header: str) -> bool:
        host, colon, port = header.lower().rpartition(":")
        host = (host if colon and port.isdecimal() else header.lower()).strip("[]")
        try:
            return ip_address(host).is_loopback or not is_local
        except ValueError:
            return host.removesuffix(".") in names

    @web.middleware
    async def check(request: web.Request, handler: Handler) -> web.StreamResponse:
        if not is_own(request.headers.get("Host", "")):
            raise web.HTTPForbidden(
                text="unknown Host; use this daemon's address, or give the name to --listen\n"
            )
        return await handler(request)

    return check


def refuse_other_sites(request: web.Request) -> None:
    """For a request that changes something. Programs other than browsers send no Origin."""
    own = f"http://{request.host}".lower()
    is_own = request.headers.get("Origin", own).lower() == own
    if not is_own or request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        raise web.HTTPForbidden(text="only this daemon's own page may post to it\n")
    # A browser sends this type to another site only after asking it, and this one never agrees.
    if request.content_type != "application/json":
        raise web.HTTPUnsupportedMediaType(text="send Content-Type: application/json\n")
