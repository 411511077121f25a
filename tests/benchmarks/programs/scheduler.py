# Tasks that pass packets: a class hierarchy, linked lists and polymorphic calls.
class Packet:
    def __init__(self, target, value):
        self.target = target
        self.value = value
        self.link = None


class Task:
    def __init__(self, scheduler, priority):
        self.scheduler = scheduler
        self.priority = priority
        self.first = self.last = None
        self.handled = 0

    def is_ready(self):
        return self.first is not None

    def receive(self, packet):
        packet.link = None
        if self.first is None:
            self.first = packet
        else:
            self.last.link = packet
        self.last = packet

    def run(self):
        packet = self.first
        self.first = packet.link
        self.handled += 1
        self.handle(packet)
        self.scheduler.send(packet)


class Worker(Task):
    def handle(self, packet):
        packet.value = (packet.value * 31 + 7) & 0xFFFF
        packet.target = packet.value % 6


class Device(Task):
    def handle(self, packet):
        packet.target = (packet.target + 1) % 6


class Filter(Worker):
    def handle(self, packet):
        super().handle(packet)
        if isinstance(self.scheduler.tasks[packet.target], Filter):
            packet.target = 0


class Scheduler:
    def __init__(self):
        self.tasks = [kind(self, priority) for priority, kind in enumerate([Worker, Device, Filter] * 2)]

    def send(self, packet):
        self.tasks[packet.target].receive(packet)

    def run(self, steps):
        for _ in range(steps):
            for task in self.tasks:
                if task.is_ready():
                    task.run()
                    break


scheduler = Scheduler()
for number in range(4):
    scheduler.send(Packet(number, number))
scheduler.run(600000)
print([task.handled for task in scheduler.tasks])
