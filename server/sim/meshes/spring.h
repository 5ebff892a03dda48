#pragma once

namespace squall {

// One tick of x'' + 2 z w x' + w^2 x = 0, where x is measured from the spring's target. The motion
// is linear, so a tick is one matrix, and is exact at any tick rate.
struct SpringStep {
  double x_from_x = 1;
  double x_from_v = 0;
  double v_from_x = 0;
  double v_from_v = 1;

  // `frequency` is w / 2 pi, in Hz, and `damping` is z.
  static SpringStep For(double frequency, double damping, double dt);
};

}  // namespace squall
