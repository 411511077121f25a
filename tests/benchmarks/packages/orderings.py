# Sorted Containers: a book of orders, a running median and a table of scores.
import random

from sortedcontainers import SortedDict, SortedKeyList, SortedList

source = random.Random(5)
book, traded = SortedDict(), 0
for _ in range(150_000):
    price, amount = source.randrange(5000), source.randrange(1, 100)
    book[price] = book.get(price, 0) + amount
    if amount > 60:
        best, offered = book.popitem(0)
        traded += best * offered
window, values, medians = SortedList(), [source.randrange(10**6) for _ in range(120_000)], 0
for position, value in enumerate(values):
    window.add(value)
    if position >= 20_000:
        window.remove(values[position - 20_000])
    medians += window[len(window) // 2]
scores = SortedKeyList(key=lambda entry: -entry[1])
for player in range(60_000):
    scores.add((player, source.randrange(10**5)))
print(traded, medians, sum(scores.index(entry) for entry in scores[::7]))
