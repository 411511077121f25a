import statistics
from fractions import Fraction
from outcomes import show, table

SAMPLES = [[], [3], [1, 2, 3, 4], [1, 3, 5], [2, 2, 7, 7, 1], [0.1, 0.2, 0.7, 1e9], [Fraction(1, 3), 2, Fraction(5, 7)],
           [0, 4.5], [-1, 4], [1.5, Fraction(1, 2), 8]]
for name in ("mean fmean geometric_mean harmonic_mean median median_low median_high median_grouped mode multimode "
             "quantiles variance pvariance stdev pstdev").split():
    table(name, getattr(statistics, name), SAMPLES)
for function in (statistics.variance, statistics.pstdev):
    table("given centre", function, SAMPLES, [2, 2.5])
for function in (statistics.fmean, statistics.harmonic_mean, statistics.covariance, statistics.correlation,
                 statistics.linear_regression):
    table(function.__name__, function, SAMPLES[1:-2], SAMPLES[1:-2])
table("inclusive", lambda data, n: statistics.quantiles(data, n=n, method="inclusive"), SAMPLES[1:], [0, 1, 4, 10])
print(statistics.correlation([1, 5, 5, 9], [4, 1, 8, 9], method="ranked"))
print(statistics.linear_regression([1, 2, 3], [2, 4, 7], proportional=True))
show(statistics.mean, ["a"], [1.0, float("inf")])

height = statistics.NormalDist(170, 8)
print(height, height + height, 2 * height - 5, -height / 2, height.zscore(186), height.pdf(175), height.cdf(175))
print(statistics.NormalDist.from_samples([1, 2, 4]), height == +height, height.variance)
show(lambda p: f"{height.inv_cdf(p):.13g}", 0, 1e-300, 1e-9, 0.025, 0.25, 0.3, 0.5, 0.975)
print(f"{height.overlap(statistics.NormalDist(160, 6)):.12g} {height.overlap(height + 3):.12g}")
