// A graph made ready to run: as a list of operations for the CPU, and as GLSL for Vulkan.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/particles/graph.h"

namespace squall::particles {

// Operands and results are numbered in one series: fields, then uniforms, then registers.
struct Instruction {
  Op op = Op::kTame;
  uint8_t result_count = 1;
  uint16_t detail = 0;
  std::array<uint16_t, 3> operands{};
  std::array<uint16_t, 4> results{};
};

struct Store {
  int field = 0;
  int value = 0;
};

struct Code {
  // Works out the values that are the same for all particles. `inputs` are the program's.
  void FindUniforms(std::span<const float> inputs, std::vector<float>& values) const;
  // A kernel in the manner of shaders/sim, whose uniforms are those.
  std::string ToGlsl() const;

  int first_uniform() const { return fields; }
  int first_register() const { return fields + static_cast<int>(uniforms.size()); }

  bool is_spawn = false;
  int fields = 0;
  int registers = 0;
  // The part of the graph that does not vary, and which of those nodes the instructions read.
  std::vector<Node> once;
  std::vector<Id> uniforms;
  std::vector<Instruction> instructions;
  // None of their values is a field, so they can be made in any order.
  std::vector<Store> stores;
  int kills = 0;  // A condition.
};

// For each node, whether any of `wanted` depends on it.
std::vector<bool> FindUsed(const Graph& graph, std::span<const Id> wanted);

// Here a store's value and `kills` are nodes. `places` takes the graph's fields to those stored.
Code Schedule(const Graph& graph, std::vector<Store> stores, Id kills, std::span<const int> places,
              int fields);

}  // namespace squall::particles
