"""Messages of the Debug Adapter Protocol: a header with the length, a blank line, and JSON."""
from __future__ import annotations

import json
from typing import Any

LONGEST_HEADER = 1 << 12
LONGEST_MESSAGE = 1 << 26

Message = dict[str, Any]


class Closed(Exception):
    """The editor has gone, or what it sent cannot be split into messages."""


class Refusal(Exception):
    """A request cannot be carried out. The editor shows the message."""


def field(arguments: Message, name: str, kind: type, default: Any = Refusal) -> Any:
    """An argument of a request, which must be there unless it has a default."""
    value = arguments.get(name)
    if value is None and default is not Refusal:
        return default
    if type(value) is not kind:
        raise Refusal(f"the argument '{name}' must be of type {kind.__name__}")
    return value


class Wire:
    def __init__(self, link: Any) -> None:
        self.link = link
        self.unread = bytearray()

    def send(self, message: Message) -> None:
        self.link.send(json.dumps(message)[1:])

    def event(self, name: str, **body: Any) -> None:
        self.send({"type": "event", "event": name, "body": body})

    def say(self, text: str) -> None:
        self.event("output", category="console", output=text + "\n")

    def respond(self, request: Message, **members: Any) -> None:
        self.send({"type": "response", "request_seq": request.get("seq"), "command": request.get("command"), **members})

    def next_request(self, wait: bool) -> Message | None:
        while True:
            body = self._take_body()
            if body is None:
                more = self.link.receive(wait)
                if not more and wait:
                    raise Closed
                if not more:
                    return None
                self.unread += more
                continue
            try:
                message = json.loads(body.decode())
            except (ValueError, RecursionError) as error:
                self.say(f"A message was not JSON: {error}")
                continue
            if isinstance(message, dict) and message.get("type") == "request":
                return message
            self.say("A message was not a request.")

    def _take_body(self) -> bytes | None:
        end = self.unread.find(b"\r\n\r\n", 0, LONGEST_HEADER)
        if end < 0 and len(self.unread) < LONGEST_HEADER:
            return None
        lengths = [line.partition(b":")[2].strip() for line in bytes(self.unread[:max(end, 0)]).split(b"\r\n")
                   if line.lower().startswith(b"content-length:")]
        if len(lengths) != 1 or not lengths[0].isdigit() or int(lengths[0]) > LONGEST_MESSAGE:
            self.say(f"A message needs one Content-Length, of at most {LONGEST_MESSAGE}. The session is over.")
            raise Closed
        start = end + 4
        end = start + int(lengths[0])
        if len(self.unread) < end:
            return None
        body = bytes(self.unread[start:end])
        del self.unread[:end]
        return body
