"""Writes the synthetic daily flows beside this file: the same bytes each time, with no package beyond Python's own.

Storms come at random, mostly in winter, and their peaks exceed a level by an exponential amount. The greatest of a year
then follows a Gumbel law: here, the one through the design floods of Oued Allaghane. The recession and the base flow
are invented, and stay under the floods.
"""

import math
import random
from datetime import date, timedelta
from pathlib import Path

# Of the Gumbel law, and the least peak of a storm, in m³/s.
LOCATION, SCALE, LEAST_PEAK = 14.7486, 10.9888, 2.0
STORMS_A_YEAR = math.exp((LOCATION - LEAST_PEAK) / SCALE)
# The share of a storm's flow that is left a day later.
RECESSION = 0.45
FIRST_DAY, LAST_DAY = date(1994, 9, 1), date(2024, 8, 31)


def main() -> None:
    uniform = random.Random(1).random
    rows = ["date,flow_m3s"]
    storm = 0.0
    for offset in range((LAST_DAY - FIRST_DAY).days + 1):
        day = FIRST_DAY + timedelta(offset)
        # Greatest in mid-January, with a mean of 1.
        wetness = 1 + 0.8 * math.cos(2 * math.pi * (day.timetuple().tm_yday - 15) / 365.25)
        storm *= RECESSION
        if uniform() < wetness * STORMS_A_YEAR / 365.25:
            storm = max(storm, LEAST_PEAK - SCALE * math.log(1 - uniform()))
        rows.append(f"{day},{max(storm, 0.6 * wetness):.1f}")
    (Path(__file__).parent / "synthetic-flows.csv").write_text("\n".join(rows) + "\n", newline="\n")


if __name__ == "__main__":
    main()
