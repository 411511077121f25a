"""The constants of `pyexpat`, and its submodules `errors` and `model`."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# In the order of their codes, from 1.
ERRORS = """NO_MEMORY SYNTAX NO_ELEMENTS INVALID_TOKEN UNCLOSED_TOKEN PARTIAL_CHAR TAG_MISMATCH DUPLICATE_ATTRIBUTE
    JUNK_AFTER_DOC_ELEMENT PARAM_ENTITY_REF UNDEFINED_ENTITY RECURSIVE_ENTITY_REF ASYNC_ENTITY BAD_CHAR_REF
    BINARY_ENTITY_REF ATTRIBUTE_EXTERNAL_ENTITY_REF MISPLACED_XML_PI UNKNOWN_ENCODING INCORRECT_ENCODING
    UNCLOSED_CDATA_SECTION EXTERNAL_ENTITY_HANDLING NOT_STANDALONE UNEXPECTED_STATE ENTITY_DECLARED_IN_PE
    FEATURE_REQUIRES_XML_DTD CANT_CHANGE_FEATURE_ONCE_PARSING UNBOUND_PREFIX UNDECLARING_PREFIX INCOMPLETE_PE XML_DECL
    TEXT_DECL PUBLICID SUSPENDED NOT_SUSPENDED ABORTED FINISHED SUSPEND_PE RESERVED_PREFIX_XML RESERVED_PREFIX_XMLNS
    RESERVED_NAMESPACE_URI INVALID_ARGUMENT NO_BUFFER AMPLIFICATION_LIMIT_BREACH"""


def _numbered(prefix: str, names: str, first: int) -> dict[str, int]:
    return {prefix + name: number for number, name in enumerate(names.split(), first)}


def add_to(expat: Any) -> None:
    vars(expat).update(_numbered("XML_PARAM_ENTITY_PARSING_", "NEVER UNLESS_STANDALONE ALWAYS", 0))
    for name in "errors", "model":
        vars(expat)[name] = sys.modules["pyexpat." + name] = type(sys)("pyexpat." + name)
    vars(expat.model).update(_numbered("XML_CTYPE_", "EMPTY ANY MIXED NAME CHOICE SEQ", 1),
                             **_numbered("XML_CQUANT_", "NONE OPT REP PLUS", 0))
    codes = _numbered("XML_ERROR_", ERRORS, 1)
    messages = {code: expat.ErrorString(code) or name for name, code in codes.items()}
    vars(expat.errors).update({name: messages[code] for name, code in codes.items()}, messages=messages,
                              codes={message: code for code, message in messages.items()})
