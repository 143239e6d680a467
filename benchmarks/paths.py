"""The path planner's time in a cycle beside Ruckig's, and its time and memory on a longer path."""

import random
from collections.abc import Iterator

import ruckig
from measuring import Row
from runtime import figures

AXES = 6
RUNS = 7


def ruckig_times(moves: int) -> list[float]:
    """The microseconds, by Ruckig's own clock, of each cycle in which it gets a new target."""
    dice = random.Random(1)
    planner = ruckig.Ruckig(AXES, 0.001)
    # With intermediate positions, ruckig would ask a server of its makers.
    given, planned = ruckig.InputParameter(AXES), ruckig.OutputParameter(AXES)
    given.current_position = [0.0] * AXES
    # The limits of benchmarks/src/path.rs, in metres.
    given.max_velocity, given.max_acceleration = [0.5] * AXES, [5.0] * AXES
    given.max_jerk = [200.0] * AXES
    times = []
    for _ in range(moves):
        given.target_position = [dice.uniform(-0.05, 0.05) for _ in range(AXES)]
        for cycle in range(dice.randint(1, 50)):
            planner.update(given, planned)
            if cycle == 0:
                times.append(planned.calculation_duration)
            planned.pass_to_input(given)
    return times


def measure() -> Iterator[Row]:
    short, long = figures("path", "1000"), figures("path", "10000")
    runs = [ruckig_times(1000) for _ in range(RUNS)]
    theirs = max(map(min, zip(*runs, strict=True)))
    worst = f"{short['worst']:.1f} µs"
    yield Row("Path of 1,000 segments, 6 axes: worst cycle", worst, f"Ruckig {theirs:.1f} µs")
    for work, name, form in [
        ("worst cycle", "worst", "{:.1f} µs"),
        ("99.9 % of cycles", "p999", "{:.1f} µs"),
        ("median cycle", "median", "{:.2f} µs"),
        ("first filling", "first", "{:.0f} µs"),
        ("planner", "planner_bytes", "{:,.0f} bytes"),
        ("process", "resident_kb", "{:,.0f} kB"),
    ]:
        baseline = f"1,000 segments {form.format(short[name])}; {long[name] / short[name]:.2f}x"
        yield Row(f"10,000 segments: {work}", form.format(long[name]), baseline)
    baseline = f"in the first tenth {long['early']:.1f} µs"
    yield Row("10,000 segments: worst cycle in the last tenth", f"{long['late']:.1f} µs", baseline)
