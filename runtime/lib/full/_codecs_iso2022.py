"""Where some of CPython's `encodings` look for their codecs."""
from _multibytecodec import MultibyteCodec as getcodec

__all__ = ["getcodec"]
