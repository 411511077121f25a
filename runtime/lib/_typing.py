"""What the runtime calls for type parameters and `type` statements, and to subscript a generic alias."""
from typing import _generic_base, _substitute_arguments, _type_alias, _type_parameter  # type: ignore

__all__ = ["_generic_base", "_substitute_arguments", "_type_alias", "_type_parameter"]
