# GeographicLib: distances, routes and areas on the ellipsoid.
from geographiclib.geodesic import Geodesic

earth = Geodesic.WGS84
places = [(n * 37.3 % 160 - 80, n * n * 11.7 % 360 - 180) for n in range(90)]
print(round(sum(earth.Inverse(*first, *second)["s12"] for first in places for second in places)))
line = earth.InverseLine(*places[1], *places[2])
print(round(sum(line.Position(line.s13 * n / 20000)["lat2"] for n in range(20000)), 4))
polygon = earth.Polygon()
for n in range(3000):
    polygon.AddPoint(40 + n % 50 / 100, n / 10)
print([round(figure) for figure in polygon.Compute()[:2]])
