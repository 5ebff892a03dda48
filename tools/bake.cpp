#include "pipeline/bake/bake.h"

#include "common/base/os.h"
#include "common/base/text.h"
#include "pipeline/bake/baked_file.h"
#include "pipeline/export/glb.h"
#include "tools/commands.h"
#include "tools/model_flags.h"
#include "tools/output.h"

namespace squall {
namespace {

struct BakeFlags {
  ModelFlags source;
  std::string output;
};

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
  RETURN_IF_ERROR(CheckExtension("--output", flags.output, ".glb"));
  ASSIGN_OR_RETURN(const ChosenModel chosen, flags.source.Load());
  const Rig& rig = *chosen.rig;
  ASSIGN_OR_RETURN(const std::string glb,
                   WriteGlb(WithBake(rig.model(), rig.bake(), chosen.settings)));
  RETURN_IF_ERROR(WriteFileAtomically(flags.output, glb));
  return PrintBake(flags, rig.bake(), chosen.settings, json);
}

}  // namespace

void AddBake(CommandLine& line) {
  auto [command, flags] =
      Declare(line, kSceneCommands, "bake", "Write a model with its wind data and tuning, as a GLB",
              BakeFile);
  flags.source.Declare(command);
  command.Text("-o,--output FILE!", flags.output, "The .glb to write");
}

}  // namespace squall
