# Graph colouring and sudoku by propagation: sets, dicts, generator expressions and recursion.
PUZZLE = "800000000003600000070090200050007000000045700000100030001000068008500010090000400"
PEERS = [{other for other in range(81) if other != cell and (
    other // 9 == cell // 9 or other % 9 == cell % 9 or (other // 27, other % 9 // 3) == (cell // 27, cell % 9 // 3))}
    for cell in range(81)]


def assign(options, cell, digit):
    options[cell] = {digit}
    for peer in PEERS[cell]:
        if digit in options[peer]:
            options[peer] = options[peer] - {digit}
            if not options[peer] or (len(options[peer]) == 1 and not assign(options, peer, min(options[peer]))):
                return False
    return True


def solve(options):
    if all(len(digits) == 1 for digits in options.values()):
        return options
    _, cell = min((len(digits), cell) for cell, digits in options.items() if len(digits) > 1)
    for digit in sorted(options[cell]):
        attempt = dict(options)
        if assign(attempt, cell, digit) and (solved := solve(attempt)):
            return solved
    return None


for _ in range(6):
    start = {cell: set(range(1, 10)) for cell in range(81)}
    for cell, character in enumerate(PUZZLE):
        if character != "0":
            assign(start, cell, int(character))
    answer = "".join(str(min(digits)) for digits in solve(start).values())
print(answer)
