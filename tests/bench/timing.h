// Medians of repeated work, in milliseconds.
#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

#include "server/sim/world.h"
#include "tests/support/support.h"

namespace squall {

inline double Median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

inline double MillisecondsSince(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

template <typename Step>
double MedianOf(int steps, Step step) {
  std::vector<double> times(steps);
  for (double& time : times) {
    const auto start = std::chrono::steady_clock::now();
    step();
    time = MillisecondsSince(start);
  }
  return Median(times);
}

// Steps the world, and times one system's part.
inline double MedianOfSystem(World& world, std::string_view name, int ticks) {
  std::vector<double> times(ticks);
  for (double& time : times) {
    auto start = std::chrono::steady_clock::now();
    Must(world.Step([&](size_t system) {
      if (world.systems()[system]->name() == name) time = MillisecondsSince(start);
      start = std::chrono::steady_clock::now();
    }));
  }
  return Median(times);
}

}  // namespace squall
