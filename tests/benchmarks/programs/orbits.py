# An n-body simulation on lists of floats, with nested unpacking.
BODIES = [([k * 1.5, 0.1 * k, -0.2 * k], [0.0, 1 / (k + 1), 0.05 * k], 10.0 if k == 0 else 0.01 * k) for k in range(5)]
PAIRS = [(first, second) for index, first in enumerate(BODIES) for second in BODIES[index + 1:]]


def advance(step, count):
    for _ in range(count):
        for ([x1, y1, z1], v1, m1), ([x2, y2, z2], v2, m2) in PAIRS:
            dx, dy, dz = x1 - x2, y1 - y2, z1 - z2
            pull = step * (dx * dx + dy * dy + dz * dz + 0.01) ** -1.5
            v1[0] -= dx * m2 * pull
            v1[1] -= dy * m2 * pull
            v1[2] -= dz * m2 * pull
            v2[0] += dx * m1 * pull
            v2[1] += dy * m1 * pull
            v2[2] += dz * m1 * pull
        for position, [vx, vy, vz], _ in BODIES:
            position[0] += step * vx
            position[1] += step * vy
            position[2] += step * vz


advance(0.0001, 70000)
print([round(position[0], 4) for position, _, _ in BODIES])
