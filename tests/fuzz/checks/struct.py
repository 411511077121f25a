"""A format, a new line, and bytes. What is unpacked must pack to something of the same size, which stays as it is."""
import struct


def check(data):
    spelling, _, body = data.partition(b"\n")
    try:
        layout = struct.Struct(spelling)
    except (struct.error, ValueError):
        return
    if layout.size > 1000:
        return
    body = body.ljust(layout.size + 1, b"\xff")
    packed = layout.pack(*layout.unpack_from(body, 1))
    assert len(packed) == layout.size
    values = layout.unpack(packed)
    assert layout.pack(*values) == packed
    for wrong in -1, 2**64, 1e300, b"x" * 300, None:
        try:
            layout.pack_into(bytearray(body), -layout.size, *[wrong] * len(values))
        except (struct.error, OverflowError):
            pass
