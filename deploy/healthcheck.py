"""Exit with 0 if the server on this machine is ready: `python healthcheck.py [PORT]`."""

import ssl
import sys
from contextlib import suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection

port = int(sys.argv[1]) if len(sys.argv) > 1 else 9840
any_certificate = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # it names the server as others see it, not 127.0.0.1
any_certificate.check_hostname, any_certificate.verify_mode = False, ssl.CERT_NONE

for connection in (
    HTTPConnection("127.0.0.1", port, timeout=2),
    HTTPSConnection("127.0.0.1", port, timeout=2, context=any_certificate),
):
    with suppress(OSError, HTTPException):
        connection.request("GET", "/ready")
        sys.exit(connection.getresponse().status != 200)
sys.exit(1)
