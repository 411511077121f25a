def first[T: (int, str), *Shape, **Call](items: list[T], fallback=0) -> T:
    return items[0], T


class Box[T = int]:
    size = 3
    type Sized[U] = dict[U, T, size]

    def get[V](self, other: V) -> T:
        return T, V


type Tree = Leaf | list[Tree]  # noqa: F821
Leaf = int
print(first.__type_params__, first.__type_params__[0].__constraints__, first([1]), first.__annotations__)
print(Box.__type_params__, Box.__type_params__[0].__default__, Box[str], Box().get(1), Box.Sized.__value__)
print(Tree, Tree.__value__, "T" in globals())
