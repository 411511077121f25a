from ..first import VALUE  # noqa: F401
