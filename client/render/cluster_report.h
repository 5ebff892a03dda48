#pragma once

#include <cstdint>
#include <string>

namespace squall::render {

// How things stand with one model's card cluster.
struct ClusterReport {
  std::string model;
  // Of the cluster that is drawn; 0 until there is one. See ClusterFigures.
  int cards = 0;
  uint64_t triangles = 0;
  uint64_t source_triangles = 0;
  double error = 0;
  double overlap = 0;
  bool capped = false;
  // What is drawn is not yet what the scene asks for.
  bool pending = false;
  double progress = 0;
  // Why it cannot be made, if so.
  std::string failure;
};

}  // namespace squall::render
