"""Reading and writing JSON."""
from __future__ import annotations

from json.decoder import JSONDecodeError, JSONDecoder
from json.encoder import JSONEncoder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["JSONDecodeError", "JSONDecoder", "JSONEncoder", "dump", "dumps", "load", "loads"]


def dumps(obj: Any, *, cls: Any = None, **settings: Any) -> str:
    return (cls or JSONEncoder)(**settings).encode(obj)


def dump(obj: Any, fp: Any, *, cls: Any = None, **settings: Any) -> None:
    fp.write("".join((cls or JSONEncoder)(**settings).iterencode(obj)))


def _encoding_of(data: bytes | bytearray) -> str:
    """JSON starts with an ASCII character, so its zero bytes show the encoding."""
    for encoding in "utf-32", "utf-16":
        for order in "-le", "-be":
            if data.startswith("\ufeff".encode(encoding + order)):
                return encoding
            model = "a".encode(encoding + order)
            if [byte == 0 for byte in data[:len(model)]] == [byte == 0 for byte in model]:
                return encoding + order
    return "utf-8-sig"


def loads(s: Any, *, cls: Any = None, **settings: Any) -> Any:
    if isinstance(s, (bytes, bytearray)):
        s = s.decode(_encoding_of(s), "surrogatepass")
    elif not isinstance(s, str):
        raise TypeError(f"the JSON object must be str, bytes or bytearray, not {type(s).__name__}")
    elif s.startswith("\ufeff"):
        raise JSONDecodeError("Unexpected UTF-8 BOM (decode using utf-8-sig)", s, 0)
    return (cls or JSONDecoder)(**settings).decode(s)


def load(fp: Any, **settings: Any) -> Any:
    return loads(fp.read(), **settings)
