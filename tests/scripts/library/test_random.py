from transcript import run

run(r"""
import random
for seed in 0, -5, 2**70, 1.5, "text", b"x" * 200:
    random.seed(seed); print(random.random(), random.getrandbits(100), random.randrange(10**30))
random.randint(1, 6), random.randrange(10, 0, -3), random.choice("abc"), random.uniform(1, 2), random.randbytes(5)
deck = list(range(10)); random.shuffle(deck); deck, random.sample(deck, 4), random.sample(range(1000), 7)
random.sample("ab", 3, counts=[2, 3]), random.choices("abc", k=4), random.choices("abc", [1, 5, 2], k=4)
for name, *arguments in [("gauss",), ("normalvariate", 1, 2), ("expovariate", 2), ("triangular", 0, 5, 1),
                         ("gammavariate", .5, 2), ("gammavariate", 3, 2), ("betavariate", 1, 2), ("paretovariate", 2),
                         ("weibullvariate", 1, 2), ("vonmisesvariate", 1, 2), ("lognormvariate", 0, 1),
                         ("binomialvariate", 10, .3), ("binomialvariate", 500, .6), ("binomialvariate",)]:
    print(name, round(sum(getattr(random, name)(*arguments) for _ in range(300)), 6))
state = random.getstate(); first = random.random(); random.setstate(state); first == random.random()
class Steady(random.Random):
    def random(self): return 0.3
Steady().randrange(7), random.Random(3).random(), 0 <= random.SystemRandom().randrange(5) < 5
random.randrange(3, 3)
random.randint(1, 2.0)
random.sample({1}, 1)
random.choice([])
""")
