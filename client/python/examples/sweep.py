"""Sweeps the strength of a fan, and prints the wind downstream of it as CSV.

    squall-server configs/scenes/demo.yaml &
    python3 client/python/examples/sweep.py
"""

import numpy as np

import squall

PLACE = np.array([-6, 2, 0])
DIRECTION = np.array([1, 0, 0])
DISTANCES = [2, 4, 8]


def main() -> None:
    with squall.connect() as stage:
        downstream = PLACE + np.outer(DISTANCES, DIRECTION)
        print("strength", *(f"m/s at {metres} m" for metres in DISTANCES), sep=",")
        for strength in 5, 10, 20, 40, 80:
            fan = {"preset": "fan", "position": PLACE, "direction": DIRECTION,
                   "strength": strength, "solo": True}
            # A transient edit leaves the scene as its authors have it.
            stage.edit({"motors.swept": fan, "ambient.speed": 0}, transient=True)
            stage.step(3 * int(stage.get("tick_rate")))
            speeds = np.linalg.norm(stage.sample(downstream), axis=1)
            print(strength, *(f"{speed:.2f}" for speed in speeds), sep=",")


if __name__ == "__main__":
    main()
