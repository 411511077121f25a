# Connect four by alpha-beta search: nested lists, slices, tuples and short loops.
ROWS, COLUMNS = 6, 7
DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))


def run_length(board, row, column, down, right):
    piece, count = board[row][column], 1
    for sign in (1, -1):
        r, c = row + sign * down, column + sign * right
        while 0 <= r < ROWS and 0 <= c < COLUMNS and board[r][c] == piece:
            count += 1
            r += sign * down
            c += sign * right
    return count


def search(board, heights, piece, depth, alpha, beta):
    best = -1000
    for column in (3, 2, 4, 1, 5, 0, 6):
        row = heights[column]
        if row == ROWS:
            continue
        child = [line[:] for line in board]
        child[row][column] = piece
        longest = max(run_length(child, row, column, down, right) for down, right in DIRECTIONS)
        if longest >= 4:
            return 100 + depth
        score = longest - abs(column - 3)
        if depth:
            taller = heights[:column] + [row + 1] + heights[column + 1:]
            score -= search(child, taller, "o" if piece == "x" else "x", depth - 1, score - beta, score - alpha)
        best = max(best, score)
        alpha = max(alpha, score)
        if alpha >= beta:
            break
    return best


print(search([["."] * COLUMNS for _ in range(ROWS)], [0] * COLUMNS, "x", 9, -1000, 1000))
