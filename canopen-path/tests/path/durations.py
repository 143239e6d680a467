"""Prints Ruckig's duration for each distance, velocity, acceleration and jerk in the arguments."""

import sys

import ruckig

numbers = [float(word) for word in sys.argv[1:]]
for first in range(0, len(numbers), 4):
    distance, velocity, acceleration, jerk = numbers[first : first + 4]
    # With intermediate positions, ruckig would ask a server of its makers.
    move, trajectory = ruckig.InputParameter(1), ruckig.Trajectory(1)
    move.current_position, move.target_position = [0.0], [distance]
    move.max_velocity, move.max_acceleration, move.max_jerk = [velocity], [acceleration], [jerk]
    if ruckig.Ruckig(1).calculate(move, trajectory) != ruckig.Result.Working:
        raise SystemExit(f"ruckig fails on move {first // 4}")
    print(trajectory.duration)
