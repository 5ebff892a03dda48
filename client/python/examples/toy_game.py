"""A game in Unreal's axes and centimetres: a hero runs a lap, and slams the ground half-way.

    squall-server configs/scenes/demo.yaml &
    squall-viewer &
    python3 client/python/examples/toy_game.py
"""

import math
import time

import numpy as np

import squall

LAP_SECONDS = 4
RADIUS = 500
FLAG = (-RADIUS, 200, 150)


def main() -> None:
    with squall.connect(author="toy game") as stage, \
            stage.drive(up="+z", forward="+x", left_handed=True, metres_per_unit=0.01) as game:
        spawns = [squall.Spawn("motors.hero_wake", {"kind": "wake", "parent": "hero"})]
        has_slammed = False
        strongest = 0.0
        start = time.monotonic()
        while (now := time.monotonic() - start) < LAP_SECONDS:
            angle = 2 * math.pi * now / LAP_SECONDS
            place = (RADIUS * math.cos(angle), RADIUS * math.sin(angle), 100)
            if angle > math.pi and not has_slammed:
                has_slammed = True
                spawns.append(squall.Spawn("effects.slam", {"preset": "slam"}, (*place[:2], 0)))
            answer = game.frame(now, {"hero": squall.Pose(place)}, spawns, points=[FLAG])
            spawns = []
            for refusal in answer.refusals:
                print("refused:", refusal)
            strongest = max(strongest, float(np.linalg.norm(answer.winds[0])))
            time.sleep(1 / 90)
        print(f"The strongest wind at the flag was {strongest:.0f} cm/s.")


if __name__ == "__main__":
    main()
