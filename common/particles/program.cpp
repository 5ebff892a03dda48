#include "common/particles/program.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/base/embedded.h"
#include "common/particles/lowering.h"

namespace squall {
std::span<const EmbeddedFile> ParticleLibraryFiles();
}  // namespace squall

namespace squall::particles {
namespace {

// Position, velocity and age, which the host gives a newborn; and lifetime, which it always reads.
constexpr int kGivenSlots = kernel::kAgeField;
constexpr int kFixedSlots = kernel::kFixedFields - 1;

// Each slot's place among the stored fields, or 0. Only what differs between particles is stored.
std::vector<int> ChooseFields(Unit& unit, const Lowering& spawn, const Lowering& update) {
  Graph& graph = unit.graph;
  const auto count = static_cast<int>(unit.slots.size());
  std::vector<Id> wanted = {update.kills()}, before(count);
  for (int slot = 0; slot < count; ++slot) {
    before[slot] = graph.Field(slot);
    if (update.slots()[slot] != before[slot]) wanted.push_back(update.slots()[slot]);
  }
  const std::vector<bool> is_read = FindUsed(graph, wanted);
  std::vector<int> places(count);
  unit.program.fields = {{"#tag"}};  // No attribute can have that name.
  for (int slot = 0; slot < count; ++slot) {
    unit.program.first_values[unit.slots[slot].name] = unit.slots[slot].first_value;
    if (slot >= kFixedSlots && !is_read[before[slot]] && update.slots()[slot] == before[slot] &&
        spawn.slots()[slot] == unit.first_values[slot])
      continue;
    places[slot] = static_cast<int>(unit.program.fields.size());
    unit.program.fields.push_back(unit.slots[slot]);
  }
  return places;
}

Code CodeOf(Unit& unit, const Lowering& run, std::span<const int> places, const Place& program) {
  // lavapipe ends a thread's loops after 65,535 rounds in all.
  constexpr int kMostVorticalLookups = 8, kMostActorLookups = 64;
  std::vector<Store> stores;
  for (int slot = 0; slot < std::ssize(places); ++slot) {
    if (places[slot] != 0 && run.slots()[slot] != unit.graph.Field(slot))
      stores.push_back({places[slot], run.slots()[slot]});
  }
  Code code = Schedule(unit.graph, std::move(stores), run.kills(), places,
                       static_cast<int>(unit.program.fields.size()));
  code.is_spawn = program.program == "spawn";
  const auto count = [&](Op op) {
    return std::ranges::count(code.instructions, op, &Instruction::op);
  };
  if (code.instructions.size() > kMostInstructions) {
    throw Mistake{program, fmt::format("it comes to {} operations; the limit is {}",
                                       code.instructions.size(), kMostInstructions)};
  }
  if (count(Op::kVorticals) > kMostVorticalLookups ||
      count(Op::kNearest) + count(Op::kNearestVelocity) > kMostActorLookups) {
    throw Mistake{program, fmt::format("it can ask for vorticals {} times, and for the nearest "
                                       "actor {} times",
                                       kMostVorticalLookups, kMostActorLookups)};
  }
  return code;
}

Program CompileOrThrow(const v1::Emitter& emitter, const Features& features) {
  const Syntax spawn_text = Parse("spawn", emitter.spawn());
  const Syntax update_text = Parse("update", emitter.update());
  Unit unit{emitter, features};
  Lowering spawn(unit, true), update(unit, false);
  spawn.Declare(LibraryFile("functions.sqp"));
  spawn.Declare(spawn_text);
  update.Declare(update_text);

  std::vector<Id> slots(unit.slots.size());
  for (int slot = 0; slot < std::ssize(slots); ++slot) slots[slot] = unit.graph.Field(slot);
  update.Run(LibraryFile("update.sqp"), update_text, slots);
  slots.resize(kGivenSlots);
  slots.insert(slots.end(), unit.first_values.begin() + kGivenSlots, unit.first_values.end());
  spawn.Run(LibraryFile("spawn.sqp"), spawn_text, slots);

  const std::vector<int> places = ChooseFields(unit, spawn, update);
  if (unit.program.fields.size() > kMostFields) {
    throw Mistake{emitter.update().empty() ? spawn_text.place : update_text.place,
                  fmt::format("a particle would hold {} numbers; the limit is {}",
                              unit.program.fields.size(), kMostFields)};
  }
  unit.program.spawn = CodeOf(unit, spawn, places, spawn_text.place);
  unit.program.update = CodeOf(unit, update, places, update_text.place);
  return std::move(unit.program);
}

std::string SignatureOf(const Syntax& declared) {
  std::string head =
      fmt::format("{} {}", declared.type == "point" ? "vec3" : declared.type, declared.text);
  if (declared.kind != Syntax::Kind::kFunction) return head;
  std::vector<std::string> arguments;
  for (size_t i = 0; i + 1 < declared.parts.size(); ++i)
    arguments.push_back(SignatureOf(declared.parts[i]));
  return fmt::format("{}({})", head, fmt::join(arguments, ", "));
}

}  // namespace

const Syntax& LibraryFile(std::string_view name) {
  static const auto files = [] {
    std::map<std::string_view, Syntax> parsed;
    for (const char* file : {"functions.sqp", "spawn.sqp", "update.sqp"})
      parsed[file] = Parse(file, FindEmbedded(ParticleLibraryFiles(), file));
    return parsed;
  }();
  return files.at(name);
}

bool IsLibrary(const Place& place) { return place.program.ends_with(".sqp"); }

const std::vector<Word>& Vocabulary() {
  static const std::vector<Word> words = [] {
    std::vector<Word> all;
    for (const Syntax& declared : LibraryFile("functions.sqp").parts) {
      if (declared.text == "random" && declared.parts.size() == 1) {
        const std::vector<Word> own = IntrinsicWords();
        all.insert(all.end(), own.begin(), own.end());
      }
      if (declared.text[0] != '_' && !declared.help.empty())
        all.push_back({declared.text, SignatureOf(declared), declared.help});
    }
    return all;
  }();
  return words;
}

int Program::FieldNamed(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &StoredField::name);
  return found == fields.end() ? -1 : static_cast<int>(found - fields.begin());
}

std::variant<Program, Mistake> Compile(const v1::Emitter& emitter, const Features& features) {
  try {
    return CompileOrThrow(emitter, features);
  } catch (const Mistake& mistake) {
    return mistake;
  }
}

std::vector<Mistake> FindMissingNames(const Program& program, const v1::Scene& scene) {
  std::vector<Mistake> missing;
  for (const auto& [name, place] : program.actors) {
    if (!scene.actors().contains(name))
      missing.push_back({place, fmt::format("there is no actor {}", name)});
  }
  for (const auto& [name, place] : program.emitters) {
    if (!scene.emitters().contains(name))
      missing.push_back({place, fmt::format("there is no emitter {}", name)});
  }
  return missing;
}

std::string Describe(const Mistake& mistake) {
  return fmt::format("line {}, column {}: {}", mistake.place.line, mistake.place.column,
                     mistake.cause);
}

}  // namespace squall::particles
