# One-way constraints that are planned and replayed: a deep hierarchy, class constants, super() and small methods.
class Level:
    REQUIRED = PREFERRED = WEAK = None

    def __init__(self, rank, name):
        super().__init__()
        self.rank = rank
        self.name = name

    @classmethod
    def outranks(cls, first, second):
        return first.rank < second.rank

    @staticmethod
    def weaker_of(first, second):
        return second if Level.outranks(first, second) else first


Level.REQUIRED, Level.PREFERRED, Level.WEAK = Level(0, "required"), Level(1, "preferred"), Level(2, "weak")


class Flow:
    NONE, FORWARD, BACKWARD = 0, 1, -1


class Agenda(list):
    pass


class Cell:
    def __init__(self, name, value=0):
        super().__init__()
        self.name = name
        self.value = value
        self.rules = Agenda()
        self.source = None
        self.level = Level.WEAK
        self.stamp = 0


class Rule:
    def __init__(self, level):
        super(Rule, self).__init__()
        self.level = level

    def install(self):
        for cell in self.cells():
            cell.rules.append(self)
        self.choose()
        if self.is_active():
            self.result().source = self
            self.result().level = self.result_level()

    def is_input(self):
        return False


class SingleRule(Rule):
    def __init__(self, cell, level):
        super(SingleRule, self).__init__(level)
        self.cell = cell
        self.active = False
        self.install()

    def cells(self):
        return [self.cell]

    def choose(self):
        self.active = Level.outranks(self.level, self.cell.level)

    def is_active(self):
        return self.active

    def result(self):
        return self.cell

    def result_level(self):
        return self.level

    def is_ready(self, stamp):
        return True

    def execute(self):
        pass


class Edit(SingleRule):
    def is_input(self):
        return True


class PairRule(Rule):
    def __init__(self, left, right, level):
        Rule.__init__(self, level)
        self.left = left
        self.right = right
        self.flow = Flow.NONE
        self.install()

    def cells(self):
        return [self.left, self.right]

    def choose(self):
        self.flow = Flow.FORWARD if self.right.source is None else Flow.BACKWARD

    def is_active(self):
        return self.flow != Flow.NONE

    def argument(self):
        if self.flow == Flow.FORWARD:
            return self.left
        return self.right

    def result(self):
        if self.flow == Flow.FORWARD:
            return self.right
        return self.left

    def result_level(self):
        return Level.weaker_of(self.level, self.argument().level)

    def is_ready(self, stamp):
        cell = self.argument()
        return cell.stamp == stamp or cell.source == None  # noqa: E711


class Same(PairRule):
    def execute(self):
        self.result().value = self.argument().value


class Scaled(PairRule):
    def __init__(self, left, right, level, factor=1, offset=0):
        self.factor = factor
        self.offset = offset
        super().__init__(left, right, level)

    def execute(self):
        self.right.value = (self.left.value * self.factor + self.offset) % 1009


def make_plan(edit, stamp):
    plan, waiting = Agenda(), Agenda([edit])
    while len(waiting):
        rule = waiting.pop(0)
        if rule.result().stamp != stamp and rule.is_ready(stamp):
            plan.append(rule)
            rule.result().stamp = stamp
            for other in rule.result().rules:
                if other != rule and other.is_active() and not other.is_input():
                    waiting.append(other)
    return plan


def chain(length, rounds):
    cells = [Cell("v%s" % index) for index in range(length)]
    edit = Edit(cells[0], Level.PREFERRED)
    for index in range(1, length):
        if index % 5:
            Same(cells[index - 1], cells[index], Level.REQUIRED)
        else:
            Scaled(cells[index - 1], cells[index], Level.REQUIRED, offset=index, factor=3)
    plan, total = make_plan(edit, 1), 0
    for value in range(rounds):
        cells[0].value = value
        for rule in plan:
            rule.execute()
        total += cells[-1].value
    return total


print(sum(chain(100 + size, 20) for size in range(250)))
