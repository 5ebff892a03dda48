#include "pipeline/bake/classify.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "common/assets/model.h"
#include "common/base/text.h"

namespace squall::bake {
namespace {

using Shape = v1::BakeSettings::Shape;

struct Vocabulary {
  Shape shape;
  std::vector<std::string> words;
};

// In order of precedence.
const std::vector<Vocabulary>& Vocabularies() {
  static const std::vector<Vocabulary> vocabularies = {
      {v1::BakeSettings::HAIR, {"hair", "ponytail", "braid", "mane", "wig"}},
      {v1::BakeSettings::BEARD, {"beard", "moustache", "mustache"}},
      {v1::BakeSettings::FUR, {"fur", "pelt"}},
      {v1::BakeSettings::HANGING,
       {"cape", "cloak", "banner", "flag", "sail", "curtain", "tapestry", "pennant", "vine"}}};
  return vocabularies;
}

const std::vector<std::string>& PlantWords() {
  static const std::vector<std::string> words = {
      "tree",  "leaf", "leaves", "foliage", "bark",  "trunk", "branch", "branches", "plant",
      "grass", "fern", "flower", "bush",    "shrub", "pine",  "palm",   "reed",     "wheat"};
  return words;
}

// "OakLeaves_02" has the words oak and leaves. A plural counts.
bool HasWord(const std::string& name, const std::vector<std::string>& words) {
  std::string word;
  for (size_t i = 0; i <= name.size(); ++i) {
    const bool is_letter = i < name.size() && absl::ascii_isalpha(name[i]);
    if (!is_letter || (i > 0 && absl::ascii_isupper(name[i]) && absl::ascii_islower(name[i - 1]))) {
      for (const std::string& known : words) {
        if (word == known || word == known + "s") return true;
      }
      word.clear();
    }
    if (is_letter) word += absl::ascii_tolower(name[i]);
  }
  return false;
}

// The most telling first: a whole model is often named for one of its parts.
std::array<std::string, 3> NamesOf(const v1::ModelAsset& model, const v1::ModelPart& part) {
  return {MaterialOf(model, part).name(), part.name(),
          part.has_node() ? model.nodes(static_cast<int>(part.node())).name() : ""};
}

bool IsNamedAsPlant(const v1::ModelAsset& model, const v1::ModelPart& part) {
  return std::ranges::any_of(NamesOf(model, part),
                             [](const std::string& name) { return HasWord(name, PlantWords()); });
}

std::optional<Verdict> FindNamedParts(const v1::ModelAsset& model, const Vocabulary& vocabulary) {
  for (int tier = 0; tier < 3; ++tier) {
    Verdict verdict{.shape = vocabulary.shape};
    for (const v1::ModelPart& part : model.parts()) {
      const std::string name = NamesOf(model, part)[tier];
      verdict.moving_parts.push_back(HasWord(name, vocabulary.words));
      if (verdict.moving_parts.back()) verdict.reason = fmt::format("a part is named {}", name);
    }
    if (!verdict.reason.empty()) return verdict;
  }
  return std::nullopt;
}

absl::StatusOr<std::vector<bool>> FindListedParts(const v1::ModelAsset& model,
                                                  const std::string& list) {
  constexpr size_t kMostListed = 12;
  std::vector<bool> listed(model.parts_size());
  const std::vector<std::string> entries = absl::StrSplit(list, ',', absl::SkipWhitespace());
  for (const std::string& entry : entries) {
    const std::string wanted = ToLower(Trim(entry));
    std::set<std::string> others;
    bool found = false;
    for (int part = 0; part < model.parts_size(); ++part) {
      for (const std::string& name : NamesOf(model, model.parts(part))) {
        if (ToLower(name) == wanted) listed[part] = found = true;
        if (!name.empty()) others.insert(name);
      }
    }
    if (found) continue;
    const std::vector<std::string> names(others.begin(), others.end());
    return BadInput(
        "bake.parts names {}, which is no mesh, node or material of the model{}{}", Trim(entry),
        Suggestion(Trim(entry), names),
        names.empty() || names.size() > kMostListed ? "" : "; it can be " + ListChoices(names));
  }
  return listed;
}

// The share of the model's area that lies on pieces which pass the test.
template <typename Test>
float AreaShare(const Mesh& mesh, Test test) {
  double passed = 0, all = 0;
  for (const Piece& piece : mesh.pieces) {
    all += piece.area;
    if (test(piece)) passed += piece.area;
  }
  return all > 0 ? static_cast<float>(passed / all) : 0;
}

// The width of the lowest tenth, as a share of the whole width.
float FootWidth(const Mesh& mesh) {
  Box foot;
  for (const glm::vec3& point : mesh.points) {
    if (point.y <= mesh.box.min.y + 0.1F * mesh.box.size().y) foot.Add(point);
  }
  const float whole = mesh.box.size().x + mesh.box.size().z;
  return whole > 0 ? (foot.size().x + foot.size().z) / whole : 1;
}

// A blade, a stalk or a bare tree covers little of the box around it.
bool IsSlender(const Piece& piece) {
  return piece.area < 0.45F * piece.box.diagonal() * piece.box.diagonal();
}

Verdict JudgeGeometry(const v1::ModelAsset& model, const Mesh& mesh) {
  using Settings = v1::BakeSettings;
  const auto part_of = [&](const Piece& piece) -> auto& {
    return model.parts(static_cast<int>(piece.part));
  };
  if (std::ranges::any_of(model.parts(), [&](auto& part) { return IsNamedAsPlant(model, part); })) {
    return {Settings::PLANT, "its parts are named like those of a plant"};
  }
  const float cards = AreaShare(mesh, [&](auto& piece) { return IsCutOut(model, part_of(piece)); });
  if (model.skins_size() > 0) {
    if (cards > 0 && cards < 0.9F) return {Settings::FUR, "it is a skinned body with cards on it"};
    if (cards == 0) return {Settings::RIGID, "it is a skinned body with nothing loose on it"};
  }
  const glm::vec3 size = mesh.box.size();
  const float thin = std::min(size.x, size.z), wide = std::max(size.x, size.z);
  const float sheets = AreaShare(mesh, [](auto& piece) { return piece.openness > 0.02F; });
  if (size.y <= 0.02F * wide) return {Settings::RIGID, "it lies flat"};
  const bool on_axis = std::abs(mesh.box.center().x) < 0.05F * wide;
  if (mesh.box.min.y > 0.1F * size.y && on_axis && cards > 0.5F && thin > 0.7F * wide) {
    return {Settings::HAIR, "it is a round mass of cards, straight above its origin"};
  }
  const bool off_the_ground = mesh.box.min.y > 0.1F * size.y || mesh.box.max.y < 0.1F * size.y;
  const float broad = AreaShare(mesh, [&](const Piece& piece) {
    return piece.flatness > 0.5F && piece.area > 0.05F * wide * size.y;
  });
  if (broad > 0.6F && (off_the_ground || (cards == 0 && thin < 0.25F * wide && sheets > 0.5F))) {
    return {Settings::HANGING, "it is made of broad, upright sheets"};
  }
  if (cards > 0.2F) return {Settings::PLANT, "it is made of cut-out cards"};
  const float metal = AreaShare(mesh, [&](const Piece& piece) {
    const v1::ModelMaterial& material = MaterialOf(model, part_of(piece));
    return material.metallic() > 0.5F && material.metallic() < 1;
  });
  if (metal > 0.2F) return {Settings::RIGID, "it is made of metal"};
  if (AreaShare(mesh, IsSlender) > 0.6F) return {Settings::PLANT, "it is made of slender stems"};
  const float green = AreaShare(mesh, [&](const Piece& piece) {
    const v1::ModelMaterial::Color& color = MaterialOf(model, part_of(piece)).base_color();
    return color.g() > 1.15F * std::max(color.r(), color.b());
  });
  const bool has_crown = FootWidth(mesh) < 0.35F || (green > 0.3F && green < 1);
  if (has_crown && size.y > 0.7F * wide && mesh.pieces.size() > 1) {
    return {Settings::PLANT, "it has a crown on a stem"};
  }
  return {Settings::RIGID, "it is solid and stout"};
}

// A material of its own marks the wood best. Failing that, wood is what is shaped like a tube.
std::vector<bool> FindWood(const Job& job) {
  const Mesh& mesh = job.mesh;
  const auto part_of = [&](const Piece& piece) -> auto& {
    return job.model.parts(static_cast<int>(piece.part));
  };
  const auto is_tube = [](const Piece& piece) {
    return piece.flatness < 0.62F && piece.openness < 0.36F;
  };
  const auto is_solid = [&](const Piece& piece) { return !IsCutOut(job.model, part_of(piece)); };
  const float height = mesh.box.size().y;
  const Piece* trunk = nullptr;
  size_t stems = 0;
  for (const Piece& piece : mesh.pieces) {
    if (piece.box.min.y > mesh.box.min.y + 0.1F * height || !is_tube(piece)) continue;
    ++stems;
    if (trunk == nullptr || piece.box.size().y > trunk->box.size().y) trunk = &piece;
  }
  std::vector<bool> wood(mesh.pieces.size());
  if (trunk == nullptr) return wood;
  const auto like_trunk = [&](const Piece& piece) {
    return &MaterialOf(job.model, part_of(piece)) == &MaterialOf(job.model, part_of(*trunk));
  };
  const bool under_cards = is_solid(*trunk) && !std::ranges::all_of(mesh.pieces, is_solid);
  const bool own_material = AreaShare(mesh, like_trunk) < 0.9F;
  // Blades of grass may be tubes too, but there are many and they carry nothing.
  if (!under_cards && !own_material && (stems > 3 || trunk->box.size().y < 0.3F * height)) {
    return wood;
  }
  for (size_t i = 0; i < wood.size(); ++i) {
    const Piece& piece = mesh.pieces[i];
    wood[i] = under_cards    ? is_solid(piece) && (like_trunk(piece) || is_tube(piece))
              : own_material ? like_trunk(piece)
                             : &piece == trunk || (is_tube(piece) && IsSlender(piece));
  }
  if (std::ranges::count(wood, false) == 0) wood.flip();
  return wood;
}

}  // namespace

bool IsCutOut(const v1::ModelAsset& model, const v1::ModelPart& part) {
  return MaterialOf(model, part).alpha_mode() != v1::ModelMaterial::ALPHA_OPAQUE;
}

absl::StatusOr<Verdict> ReadNames(const v1::ModelAsset& model, const v1::BakeSettings& settings) {
  if (model.has_height_map()) return Verdict{v1::BakeSettings::RIGID, "it is a height map"};
  const bool is_auto = settings.shape() == v1::BakeSettings::AUTO;
  const bool is_plant =
      std::ranges::any_of(model.parts(), [&](auto& part) { return IsNamedAsPlant(model, part); });
  Verdict verdict;
  for (const Vocabulary& vocabulary : Vocabularies()) {
    if (is_auto ? is_plant && model.skins_size() == 0 : vocabulary.shape != settings.shape())
      continue;
    if (auto named = FindNamedParts(model, vocabulary)) {
      verdict = *std::move(named);
      break;
    }
  }
  if (!is_auto) {
    verdict.shape = settings.shape();
    verdict.reason = "the settings say so";
  }
  if (!Trim(settings.parts()).empty()) {
    ASSIGN_OR_RETURN(verdict.moving_parts, FindListedParts(model, settings.parts()));
  }
  return verdict;
}

void ReadGeometry(const v1::ModelAsset& model, const Mesh& mesh, Verdict& verdict) {
  if (verdict.shape != v1::BakeSettings::AUTO) return;
  Verdict judged = JudgeGeometry(model, mesh);
  if (judged.shape == v1::BakeSettings::RIGID && !verdict.moving_parts.empty()) {
    judged = {v1::BakeSettings::HANGING, "parts of a solid thing are listed as moving"};
  }
  verdict.shape = judged.shape;
  verdict.reason = std::move(judged.reason);
}

void SplitPieces(const Verdict& verdict, Job& job) {
  const std::vector<Piece>& pieces = job.mesh.pieces;
  const auto is_solid = [&](const Piece& piece) {
    return !IsCutOut(job.model, job.model.parts(static_cast<int>(piece.part)));
  };
  std::vector<bool> fixed(pieces.size());
  if (!verdict.moving_parts.empty()) {
    for (size_t i = 0; i < pieces.size(); ++i) fixed[i] = !verdict.moving_parts[pieces[i].part];
  } else if (verdict.shape == v1::BakeSettings::PLANT) {
    fixed = FindWood(job);
  } else if (!std::ranges::all_of(pieces, is_solid) && verdict.shape != v1::BakeSettings::HANGING) {
    for (size_t i = 0; i < pieces.size(); ++i) fixed[i] = is_solid(pieces[i]);
  }
  for (uint32_t i = 0; i < pieces.size(); ++i) (fixed[i] ? job.fixed : job.moving).push_back(i);
}

}  // namespace squall::bake
