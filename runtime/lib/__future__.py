"""The features that `from __future__ import` can name. All but `annotations` are always on."""


class _Feature:
    def __init__(self, optional: "tuple[int, int]", mandatory: "tuple[int, int] | None", compiler_flag: int) -> None:
        self.optional = optional
        self.mandatory = mandatory
        self.compiler_flag = compiler_flag


nested_scopes = _Feature((2, 1), (2, 2), 0x10)
generators = _Feature((2, 2), (2, 3), 0)
division = _Feature((2, 2), (3, 0), 0x20000)
absolute_import = _Feature((2, 5), (3, 0), 0x40000)
with_statement = _Feature((2, 5), (2, 6), 0x80000)
print_function = _Feature((2, 6), (3, 0), 0x100000)
unicode_literals = _Feature((2, 6), (3, 0), 0x200000)
generator_stop = _Feature((3, 5), (3, 7), 0x800000)
annotations = _Feature((3, 7), None, 0x1000000)

all_feature_names = [name for name, value in list(globals().items()) if isinstance(value, _Feature)]
