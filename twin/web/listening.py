"""The HTTP server's socket and its TLS."""

import errno
import os
import socket
import ssl
from pathlib import Path

from twin.errors import UserError


def listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, *_, address = min(found, key=lambda one: one[0] != socket.AF_INET)
        everywhere = host == "::" and socket.has_dualstack_ipv6()
        return socket.create_server(address, family=family, dualstack_ipv6=everywhere)
    except (socket.gaierror, UnicodeError):
        raise UserError(f"cannot find the host {host!r}. Give --host an address of this machine.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            mend = "Choose another with --http-port, or 0 for a free one."
            raise UserError(f"HTTP port {port} is in use. {mend}") from None
        reason = os.strerror(error.errno or 0)
        raise UserError(f"cannot serve HTTP on {host}, port {port}: {reason}. Check --host and --http-port.") from None


def tls_context(certificate: Path | None, key: Path | None) -> ssl.SSLContext | None:
    if certificate is None:
        if key:
            raise UserError("--http-private-key needs --http-certificate.")
        return None

    def no_password() -> str:  # or OpenSSL would ask on the terminal
        raise UserError(f"the key in {key or certificate} is encrypted. Give one without a password.")

    for path in filter(None, (certificate, key)):
        try:
            path.open("rb").close()
        except OSError as error:
            raise UserError(f"cannot read {path}: {error.strerror}.") from None
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, no_password)
    except ssl.SSLError:
        mend = "Give a PEM certificate, and its PEM key in the same file or with --http-private-key."
        raise UserError(f"cannot serve HTTPS with {certificate}. {mend}") from None
    return context
