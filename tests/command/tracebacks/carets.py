class Table:
    def look(self, rows):
        return rows["é"][0] + rows["é"][1] // (
            rows["é"][0]
        )


def outer(rows):
    result = inner(rows)
    return result


def inner(rows):
    print(
        1,
        2,
        3,
        (Table()
         .look(rows)),
    )


def recurse(depth):
    return recurse(depth - 1) if depth else outer({"é": [0, 1]})


recurse(10)
