# A result may overwrite an operand only when nothing else can see that.
def accumulate(value, step):
    seen = []
    for _ in range(4):
        alias = value
        value += step
        seen.append((alias, value))
        value = value + step
        value += step
    return seen


class Holder:
    pass


def through_attribute(value, step):
    holder = Holder()
    holder.value = value
    seen = []
    for round_number in range(6):
        holder.value += step
        if round_number % 3 == 2:
            seen.append(holder.value)
    return seen, value


def through_cell(value, step):
    def advance():
        nonlocal value
        value += step
        value += value
        return value
    return [advance() for _ in range(4)]


for start, step in (1000, 1), (0.5, 1.0), (2**200, 3), (2**200, 2**190), ("text", "+"), ("é", "ü"):
    print(accumulate(start, step), through_attribute(start, step), through_cell(start, step))
    total = start
    kept = []
    for round_number in range(6):
        total += step
        if round_number % 3 == 2:
            kept.append(total)
    print(kept, start)


def loops():
    numbers = [number for number in range(1000, 1004)]
    squares = {number: number * 1.5 for number in range(1000, 1003)}
    pairs = list(enumerate(zip(numbers, squares), 1000))
    return numbers, squares, pairs, list(number + 1 for number in range(1000, 1003))


def constant():
    value = 1000
    value += 1
    return value


print(loops(), constant(), constant())


def through_many_shapes():
    holders = [type("Kind", (), {})() for _ in range(4)]
    for holder in holders:
        holder.text = ""
    for holder in holders * 20:
        holder.text += "-"
        kept = holder.text
    return kept, [len(holder.text) for holder in holders]


print(through_many_shapes())
