// Scene files, and the presets that they use.
#pragma once

#include <absl/functional/function_ref.h>

#include <filesystem>
#include <string_view>

#include "common/base/status.h"
#include "common/scene/problems.h"
#include "squall/v1/edit.pb.h"
#include "squall/v1/scene.pb.h"

namespace squall {

struct LoadedScene {
  v1::Scene authored;
  v1::Library library;
};

// Runs once a scene is read, to fill in what is DERIVED. Its problems are listed with the file's.
using ScenePreparer = absl::FunctionRef<void(LoadedScene&, Problems&)>;

// A refusal lists every problem, each as "FILE:LINE: path is ...".
absl::StatusOr<LoadedScene> ReadSceneFile(const std::filesystem::path& file);
absl::StatusOr<LoadedScene> ReadSceneFile(const std::filesystem::path& file, ScenePreparer prepare);

// As if `file` held this text.
absl::StatusOr<LoadedScene> ParseScene(std::string_view text,
                                       const std::filesystem::path& file = "scene.yaml");
absl::StatusOr<LoadedScene> ParseScene(std::string_view text, const std::filesystem::path& file,
                                       ScenePreparer prepare);

// Today's defaults and built-in presets.
const v1::Library& BuiltinLibrary();

// `PATH=VALUE`, as on a command line. With no value, or `null`, it removes what is at the path.
absl::StatusOr<v1::Change> ParseAssignment(std::string_view text);

}  // namespace squall
