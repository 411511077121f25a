from . import second  # noqa: F401

VALUE = 1
