__all__ = ["exported", "second"]
exported = "exported"
