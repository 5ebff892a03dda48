#include "pipeline/bake/bake.h"

#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/text.h"
#include "common/bend/rig.h"
#include "common/scene/library.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/export/glb.h"
#include "pipeline/prepare/prepare.h"
#include "tools/arguments.h"
#include "tools/commands.h"
#include "tools/output.h"

namespace squall {
namespace {

struct BakeFlags {
  std::string file;
  std::string output;
  std::string model;
  std::vector<std::string> settings;
};

absl::StatusOr<std::string> ChooseBakedModel(const BakeFlags& flags, const v1::Scene& scene) {
  const std::vector<std::string> names = SortedNames(scene.models());
  if (names.empty()) return BadInput("{} has no models", flags.file);
  if (flags.model.empty() && names.size() == 1) return names.front();
  if (scene.models().contains(flags.model)) return flags.model;
  return BadInput("--model must name one of the models of {}: {}", flags.file, ListChoices(names));
}

// Paths in the settings start inside the model.
absl::StatusOr<v1::Model> ApplyBakeFlags(const BakeFlags& flags, const std::string& name,
                                         const LoadedScene& scene, AssetStore& assets) {
  ASSIGN_OR_RETURN(v1::Edit edit, ParseAssignments(flags.settings));
  for (v1::Change& change : *edit.mutable_changes()) {
    change.set_path(JoinPath("models", name) + '.' + change.path());
  }
  const FileAccess files{std::filesystem::path(flags.file).parent_path(), true};
  RETURN_IF_ERROR(PrepareEdit(scene.authored, scene.library, files, assets, edit));
  SceneState state(scene.authored, scene.library);
  if (!edit.changes().empty()) RETURN_IF_ERROR(state.Apply(edit).status());
  const v1::Model* model = FindEntity(state.effective().models(), name);
  if (model == nullptr) return BadInput("--set has removed the model");
  return *model;
}

int PrintBake(const BakeFlags& flags, const v1::BakeAsset& bake, const v1::Model& model,
              bool json) {
  const std::string mode = ToLower(v1::Model::Mode_Name(model.mode()));
  const std::string& preset = model.has_preset() ? model.preset() : model.auto_preset();
  return Print(
      json,
      {{"file", flags.output},
       {"shape", ToLower(v1::BakeSettings::Shape_Name(bake.shape()))},
       {"reason", bake.reason()},
       {"mode", mode},
       {"preset", preset},
       {"pieces", bake.pieces()},
       {"branches", bake.branches()},
       {"twigs", bake.twigs()},
       {"warnings", std::vector<std::string>(bake.warnings().begin(), bake.warnings().end())}},
      fmt::format("wrote {}\n  shape: {}, since {}\n  mode: {}\n  preset: {}\n"
                  "  pieces: {}, branches: {}, twigs: {}",
                  flags.output, DescribeShape(bake), Printable(bake.reason()), mode,
                  preset.empty() ? "none; the file has its own tuning" : preset, bake.pieces(),
                  bake.branches(), bake.twigs()));
}

absl::StatusOr<int> BakeFile(const BakeFlags& flags, bool json) {
  if (ExtensionOf(flags.output) != ".glb") {
    return BadInput("--output is {}; it must end in .glb", flags.output);
  }
  AssetStore assets;
  ASSIGN_OR_RETURN(const LoadedScene scene, LoadScene(flags.file, assets));
  ASSIGN_OR_RETURN(const std::string name, ChooseBakedModel(flags, scene.authored));
  ASSIGN_OR_RETURN(const v1::Model model, ApplyBakeFlags(flags, name, scene, assets));
  ASSIGN_OR_RETURN(const auto rig, Rig::Load(assets, model));
  ASSIGN_OR_RETURN(const std::string glb, WriteGlb(WithBake(rig->model(), rig->bake(), model)));
  RETURN_IF_ERROR(WriteFileAtomically(flags.output, glb));
  return PrintBake(flags, rig->bake(), model, json);
}

}  // namespace

void AddBake(CommandLine& line) {
  auto [command, flags] =
      Declare(line, kSceneCommands, "bake", "Write a model with its wind data and tuning, as a GLB",
              BakeFile);
  command.Text("MODEL!", flags.file, "A model file, or a scene in which the model has been tuned");
  command.Text("-o,--output FILE!", flags.output, "The .glb to write");
  command.Text("--model NAME", flags.model, "Which of a scene's models");
  command.Texts("--set PATH=VALUE", flags.settings,
                "One of the model's values, as in height=8 or bake.roots=max_y; may be repeated");
}

}  // namespace squall
