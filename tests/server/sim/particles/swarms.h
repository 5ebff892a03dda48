// Measuring the particles of a Lab.
#pragma once

#include "common/frame/particle_lists.h"
#include "common/scene/value.h"
#include "tests/server/sim/cloth/cloths.h"

namespace squall {

inline v1::EmitterState EmitterOf(const Lab& lab, const std::string& name = "a") {
  const v1::Frame frame = lab.Frame();
  return *std::ranges::find(frame.emitters(), name, &v1::EmitterState::name);
}

inline glm::dvec3 MeanVelocityOf(const Lab& lab, const std::string& name = "a") {
  return ToVector(EmitterOf(lab, name).mean_velocity());
}

// By id, in the world.
inline std::map<int, glm::dvec3> PlacesOf(const Lab& lab, const std::string& name = "a") {
  const v1::Particles lists = EmitterOf(lab, name).particles();
  std::map<int, glm::dvec3> places;
  for (int i = 0; i < lists.ids_size(); ++i) {
    if (lists.ids(i) == 0) continue;
    places[static_cast<int>(lists.ids(i))] =
        ToVector(lists.origin()) + glm::dvec3(VectorIn(lists.positions(), i));
  }
  return places;
}

// Particles that only their programs move, and that never die.
inline std::string Programmed(const std::string& update, const std::string& spawn = "",
                              int burst = 1) {
  return fmt::format(
      "emitters: {{a: {{rate: 0, burst: {}, lifetime: 0, drag: 0, spawn: {}, update: {}}}}}\n",
      burst, Quote(spawn), Quote(update));
}

// Of an expression that gives a vec3, after a tick.
inline glm::dvec3 Evaluated(const std::string& expression, const std::string& before = "",
                            const std::string& scene = kSmallVolume) {
  Lab lab(scene + Programmed(before + "velocity = " + expression + ";"));
  lab.Run(1);
  return MeanVelocityOf(lab);
}

}  // namespace squall
