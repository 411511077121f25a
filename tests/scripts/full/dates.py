import os
import random
import time

import _datetime
import _pydatetime
from transcript import run

os.environ["TZ"] = "EST5EDT,M3.2.0,M11.1.0"
time.tzset()

run(r"""
from datetime import *
import copy, pickle
date(2024, 2, 29) + timedelta(366), date.min, date.max.isocalendar(), date.fromisocalendar(2020, 53, 7)
date(2023, 2, 29)
date.max + timedelta(1)
timedelta(weeks=0.1, microseconds=0.5), timedelta(microseconds=1.5), -timedelta(hours=1), str(-timedelta(hours=1))
timedelta(1) / 7, timedelta(1) * 0.1, timedelta.max // timedelta.resolution, divmod(timedelta(1), timedelta(hours=-5))
timedelta(days=10**30, hours=-24 * 10**30), timedelta.max.total_seconds()
timedelta(10**9)
[datetime.fromisoformat(text) for text in ("2020-W01-3T04", "20200102 030405.1234567Z", "2020-01-02é03:04-05:30")]
time.fromisoformat("24:00")
datetime.fromisoformat("2020-01-02T")
moment = datetime(2021, 11, 7, 1, 30); moment.timestamp(), moment.replace(fold=1).timestamp()
datetime.fromtimestamp(1636266600), datetime(2021, 3, 14, 2, 30).timestamp(), moment.astimezone(UTC)
datetime(2021, 7, 1, tzinfo=UTC).astimezone(), datetime.fromtimestamp(-0.0000005, UTC)
zone = timezone(-timedelta(hours=3, seconds=1), "50%"); f"{moment.replace(tzinfo=zone):%z %:z %Z %f %%f %j}"
moment < moment.replace(tzinfo=UTC)
moment == moment.date(), hash(time(12, tzinfo=UTC)) == hash(time(13, tzinfo=timezone(timedelta(hours=1))))
moment.ctime(), moment.isoformat(" ", "milliseconds"), moment.timetuple(), datetime.strptime("7 Nov 21", "%d %b %y")
[pickle.loads(pickle.dumps(moment.replace(fold=1, tzinfo=zone), protocol)).fold for protocol in range(6)]
class Later(datetime): pass
Later(2020, 1, 1) + timedelta(1), copy.replace(Later.combine(date.min, time.max), year=5)
""")


def outcomes(module, seed):
    pick = random.Random(seed).randrange
    zone = module.timezone(module.timedelta(minutes=pick(-1439, 1440)))
    step = module.timedelta(pick(-9000, 9000) / 7, pick(10**5), pick(10**7) / 2)
    moment = module.datetime.fromordinal(pick(10**4, 36 * 10**5)) + step
    aware, local = moment.replace(tzinfo=zone), module.datetime.fromtimestamp(pick(2 * 10**9))
    return [str(value) for value in (
        step, step / pick(1, 99), step * (pick(99) / 7), moment, tuple(moment.isocalendar()), moment.timetuple(),
        aware.astimezone(module.UTC), aware.timestamp(), module.datetime.fromisoformat(aware.isoformat()) - aware,
        local, local.fold, local.timestamp(), aware.__reduce_ex__(4)[1][0])]


# The library's own version in Python is the oracle.
for seed in range(300):
    assert outcomes(_datetime, seed) == outcomes(_pydatetime, seed), seed
