#!/usr/bin/env python3
"""Follows one service's counters, and says when they can no longer be trusted.

    python3 follow.py [http://127.0.0.1:8750] [gps-l1]

A token is read from SISMON_TOKEN. Only the standard library is needed.
"""

import base64
import json
import os
import socket
import ssl
import sys
import time
from urllib.parse import urlencode, urlsplit

SILENCE_S = 15  # Three heartbeats. A cut cable closes no connection, so only silence shows it.
FIRST_RETRY_S, LONGEST_RETRY_S = 1, 30
LARGEST_MESSAGE = 2**24
CLOSE, PING, PONG = 8, 9, 10


def read(stream, count):
    data = stream.read(count)
    if len(data) < count:
        raise ConnectionError("The connection closed.")
    return data


def open_websocket(link, stream, url, query):
    """The opening handshake of RFC 6455, section 4.1."""
    token = os.environ.get("SISMON_TOKEN")
    lines = [
        f"GET {url.path.rstrip('/')}/ws?{urlencode(query)} HTTP/1.1",
        f"Host: {url.netloc}",
        "Connection: Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        f"Sec-WebSocket-Key: {base64.b64encode(os.urandom(16)).decode()}",
        *([f"Authorization: Bearer {token}"] if token else []),
    ]
    link.sendall("\r\n".join([*lines, "", ""]).encode())
    status = int(read(stream, len("HTTP/1.1 101"))[-3:])
    stream.readline(4096)
    while stream.readline(4096).strip():
        pass
    if status == 429 or status >= 500:
        raise ConnectionError(f"The server answered {status}.")
    if status != 101:  # A wrong token or service stays wrong.
        print(f"Refused with {status}: {stream.read1(4096).decode(errors='replace')}", file=sys.stderr)
        sys.exit(2)


def messages(url, query):
    """Yields each message, from the frames of section 5.2, until the connection fails."""
    is_secure = url.scheme in ("https", "wss")
    link = socket.create_connection((url.hostname, url.port or (443 if is_secure else 80)), SILENCE_S)
    if is_secure:
        link = ssl.create_default_context().wrap_socket(link, server_hostname=url.hostname)
    with link, link.makefile("rb") as stream:
        open_websocket(link, stream, url, query)
        text = b""
        while True:
            first, length = read(stream, 2)
            if length >= 126:
                length = int.from_bytes(read(stream, 2 if length == 126 else 8), "big")
            if len(text) + length > LARGEST_MESSAGE:
                raise ConnectionError("A message is too large.")
            is_last, opcode, payload = first & 0x80, first & 0x0F, read(stream, length)
            if opcode == CLOSE:
                raise ConnectionError("The connection closed.")
            if opcode == PING:
                mask = os.urandom(4)
                masked = bytes(byte ^ mask[at % 4] for at, byte in enumerate(payload))
                link.sendall(bytes([0x80 | PONG, 0x80 | length]) + mask + masked)
            elif opcode != PONG:
                text += payload
                if is_last:
                    yield json.loads(text)
                    text = b""


def follow(address="http://127.0.0.1:8750", service="gps-l1"):
    url = urlsplit(address if "://" in address else f"http://{address}")
    query = {"types": "epoch,heartbeat", "services": service, "satellites": "false"}
    state, retry_s = "", FIRST_RETRY_S

    def enter(new, reason=None):
        nonlocal state
        if new != state:
            print(f"{new}: {reason}" if reason else new, flush=True)
        state = new

    def handle(message):
        if message["type"] == "snapshot":
            handle(message["heartbeat"])
        elif message["type"] == "heartbeat":
            enter("stale" if message["stale"] else "unwell" if message["reason"] else "live", message["reason"])
        elif message["type"] == "epoch":
            if state == "stale":
                enter("live")
            share = message["services"].get(service, {}).get("today", {}).get("availability")
            print(message["time"], service, "availability", "unknown" if share is None else f"{share:.6f}", flush=True)

    while True:
        try:
            for message in messages(url, query):
                retry_s = FIRST_RETRY_S
                handle(message)
        except socket.timeout:
            enter("lost", "The server is silent.")
        except (OSError, ValueError) as error:
            enter("lost", str(error))
        time.sleep(retry_s)
        retry_s = min(2 * retry_s, LONGEST_RETRY_S)


if __name__ == "__main__":
    try:
        follow(*sys.argv[1:3])
    except KeyboardInterrupt:
        pass
