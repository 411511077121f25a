"""Drops a ball, kicks it when it has landed, and takes it away."""
from physics import Body, BodyPlan, BodyType, Box, Circle, Listener, PhysicsError, Vector, frame, frames, world


class Ball(Listener):
    def __init__(self, height: float) -> None:
        super().__init__()
        plan = BodyPlan()
        plan.type = BodyType.DYNAMIC
        plan.position.y = height
        self.body = world.create(plan, Circle(radius=0.5))
        self.has_landed = False

    def begin_contact(self, first: Body, second: Body) -> None:
        ground = second if first is self.body else first
        print(f"the ball lands on a {ground.type.name} {type(ground.shape).__name__}")
        self.has_landed = True
        try:
            world.destroy(ground)
        except PhysicsError as error:
            print("the ground stays:", error)


async def main() -> None:
    if world.body_count == 0:
        world.create(BodyPlan(), Box(width=40, height=1))
    ball = Ball(height=3)
    world.listen(ball)
    position = ball.body.position

    start = frame()
    total = sum(range(10_000))
    print(f"adding up to {total} was spread over {frame() - start} frames")

    while not ball.has_landed:
        await frames(1)
    ball.body.push(1, 0)
    ball.body.push(Vector(1, 0))
    await frames(30)
    print(f"it has rolled to ({position.x:.0f}, {position.y:.0f})")

    world.destroy(ball.body)
    try:
        print(position.x)
    except ReferenceError as error:
        print(error)
    while True:
        await frames(60)
