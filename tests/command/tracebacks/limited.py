import sys


def divide(depth):
    return divide(depth - 1) if depth else 1 / depth


sys.tracebacklimit = 2
divide(5)
