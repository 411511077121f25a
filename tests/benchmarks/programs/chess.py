"""Alpha-beta search on a board of 128 squares, in an old style: globals, flags, exceptions and wide integers."""
WHITE, BLACK = 1, -1
STEPS = {2: (14, 18, 31, 33, -14, -18, -31, -33), 3: (15, 17, -15, -17), 4: (1, 16, -1, -16)}
STEPS[5] = STEPS[6] = STEPS[3] + STEPS[4]
WORTH = (0, 100, 300, 320, 500, 900, 20000)
SQUARES = [i for i in range(128) if not i & 8]
KEYS = [[(p * 0x9E3779B97F4A7C15 + s * 0xC2B2AE3D27D4EB4F) ** 3 % 2**64 for p in range(13)] for s in range(128)]
nodes = 0


class KingTaken(Exception):
    pass


class Move(object):
    def __init__(self, start, end, **details):
        self.start = start
        self.end = end
        self.taken = details.get("taken", 0)

    def __eq__(self, other):
        return isinstance(other, Move) and (self.start, self.end) == (other.start, other.end)


def moves(board, side):
    found = []
    for square in SQUARES:
        piece = board[square] * side
        if piece == 1:
            ahead = square + 16 * side
            if not ahead & 0x88 and not board[ahead]:
                found.append(Move(square, ahead))
            found.extend(Move(square, t, taken=board[t]) for t in (ahead - 1, ahead + 1)
                         if not t & 0x88 and board[t] * side < 0)
        elif piece > 1:
            for step in STEPS[piece]:
                target = square + step
                while not target & 0x88 and board[target] * side <= 0:
                    found.append(Move(square, target, taken=board[target]))
                    if board[target] or piece in (2, 6):
                        break
                    target += step
    if any(abs(move.taken) == 6 for move in found):
        raise KingTaken()
    return found


def evaluate(board):
    total = 0
    for square in SQUARES:
        piece = board[square]
        if piece:
            total += (WORTH[abs(piece)] + 6 - abs(3.5 - (square & 7)) - abs(3.5 - square // 16)) * (piece > 0 or -1)
    return int(total)


def search(board, side, depth, alpha, beta, key, table):
    global nodes
    nodes += 1
    if depth == 0:
        return evaluate(board) * side
    try:
        options = moves(board, side)
    except KingTaken:
        return WORTH[6]
    options.sort(key=lambda move: (move != table.get(key), -abs(move.taken)))
    for move in options:
        following, piece = board[:], board[move.start]
        following[move.start], following[move.end] = 0, piece
        changed = key ^ KEYS[move.start][piece] ^ KEYS[move.end][piece] ^ KEYS[move.end][move.taken]
        value = -search(following, -side, depth - 1, -beta, -alpha, changed, table)
        if value > alpha:
            alpha, table[key] = value, move
            if alpha >= beta:
                break
    return alpha


board = [0] * 128
board[:8], board[16:24] = [4, 2, 3, 5, 6, 3, 2, 4], [1] * 8
board[112:120], board[96:104] = [-p for p in board[:8]], [-1] * 8
table = {}
print([search(board, WHITE, depth, -10**6, 10**6, 0, table) for depth in range(1, 7)], nodes)
