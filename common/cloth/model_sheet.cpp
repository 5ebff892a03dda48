// Sheets that come from models.

#include <absl/strings/str_split.h>

#include <map>
#include <numeric>
#include <set>

#include "common/assets/attributes.h"
#include "common/base/text.h"
#include "common/cloth/nearest.h"
#include "common/cloth/sheet.h"

namespace squall {
namespace {

// Paint this faint is taken for none, since brushes and 8-bit colours seldom give exactly 0.
constexpr float kFaintPaint = 0.02F;

std::vector<std::string> NamesOf(const v1::ModelAsset& model, const v1::ModelPart& part) {
  std::vector<std::string> names = {part.name(), MaterialOf(model, part).name()};
  if (part.has_node()) names.push_back(model.nodes(static_cast<int>(part.node())).name());
  std::erase(names, "");
  return names;
}

absl::Status ReadPaint(const v1::ModelPart& part, const std::string& channel,
                       std::vector<float>& paint) {
  const size_t dot = channel.rfind('.');
  const std::string suffix = dot == std::string::npos ? "r" : ToLower(channel.substr(dot + 1));
  const size_t component =
      suffix.size() == 1 ? std::string_view("rgbaxyzw").find(suffix) : std::string::npos;
  const AttributeView values(part, channel.substr(0, dot));
  if (values.empty() || component == std::string::npos) {
    if (channel.starts_with("COLOR") && FindAttribute(part, "COLOR_0") == nullptr) {
      return BadInput("paint is {}, but its model has no vertex colours", channel);
    }
    std::vector<std::string> names;
    for (const v1::VertexAttribute& attribute : part.attributes())
      names.push_back(attribute.name());
    return BadInput("paint is {}; it must be {}, and then .r, .g, .b or .a", channel,
                    ListChoices(names));
  }
  for (size_t i = 0; i < values.size(); ++i) {
    const float value = values[i][static_cast<int>(component % 4)];
    paint.push_back(value > kFaintPaint ? std::min(value, 1.0F) : 0);
  }
  return absl::OkStatus();
}

// Every vertex of the chosen parts, as it is.
absl::StatusOr<Sheet> RawSheet(const SheetSource& source) {
  Sheet sheet;
  for (int index = 0; index < source.model.parts_size(); ++index) {
    if (!source.parts[index]) continue;
    const v1::ModelPart& part = source.model.parts(index);
    const std::span<const uint32_t> corners = Indices(part);
    if (sheet.triangles.size() + corners.size() / 3 > kMostClothTriangles) {
      return BadInput("its model has over {} triangles; name fewer parts, or give it a sim_model",
                      kMostClothTriangles);
    }
    const auto first = static_cast<uint32_t>(sheet.points.size());
    for (size_t i = 0; i < corners.size(); i += 3) {
      sheet.triangles.push_back(
          {first + corners[i], first + corners[i + 1], first + corners[i + 2]});
    }
    for (const glm::vec3& position : Positions(part))
      sheet.points.emplace_back(source.fit.Apply(position));
    const std::vector<Influence> influences = source.skinning.InfluencesOf(index);
    sheet.influences.insert(sheet.influences.end(), influences.begin(), influences.end());
    if (!source.paint.empty()) RETURN_IF_ERROR(ReadPaint(part, source.paint, sheet.paint));
  }
  sheet.paint.resize(sheet.points.size(), 1);
  return sheet;
}

double AreaOf(const Corners& triangle, std::span<const glm::vec3> points) {
  const glm::dvec3 corner = points[triangle[0]];
  return LengthOf(glm::cross(glm::dvec3(points[triangle[1]]) - corner,
                             glm::dvec3(points[triangle[2]]) - corner)) /
         2;
}

float DiagonalOf(std::span<const glm::vec3> points) {
  glm::vec3 low = points.front(), high = low;
  for (const glm::vec3& point : points) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  return static_cast<float>(LengthOf(high - low));
}

// Each point that no earlier one has claimed starts a group, and claims all within `distance`. They
// take their turns in a scattered order, so that the rows of a mesh do not show in the groups.
std::vector<uint32_t> GroupWithin(std::span<const glm::vec3> points, float distance) {
  constexpr uint64_t kLargePrime = 2'654'435'761;
  const PointTree tree(points);
  std::vector<uint32_t> groups(points.size(), UINT32_MAX);
  uint32_t count = 0;
  for (size_t taken = 0; taken < points.size(); ++taken) {
    const size_t i = taken * kLargePrime % points.size();
    if (groups[i] != UINT32_MAX) continue;
    tree.ForEachWithin(points[i], distance,
                       [&](uint32_t near) { groups[near] = std::min(groups[near], count); });
    ++count;
  }
  return groups;
}

// `distance` is a first guess, which the count that it gives corrects.
std::vector<uint32_t> GroupIntoAbout(int count, std::span<const glm::vec3> points, float distance) {
  const double excess = (std::ranges::max(GroupWithin(points, distance)) + 1.0) / count;
  return GroupWithin(points,
                     distance * static_cast<float>(std::clamp(std::sqrt(excess), 0.8, 1.5)));
}

// Renumbers the groups to leave out empty ones.
std::vector<glm::vec3> CentresOf(std::span<const glm::vec3> points, std::span<const double> weights,
                                 std::vector<uint32_t>& groups) {
  std::vector<uint32_t> numbers(std::ranges::max(groups) + 1, UINT32_MAX);
  std::vector<glm::dvec4> sums;
  for (size_t i = 0; i < points.size(); ++i) {
    uint32_t& number = numbers[groups[i]];
    if (number == UINT32_MAX) {
      number = sums.size();
      sums.emplace_back(0);
    }
    sums[groups[i] = number] += glm::dvec4(points[i], 1) * weights[i];
  }
  std::vector<glm::vec3> centres;
  centres.reserve(sums.size());
  for (const glm::dvec4& sum : sums) centres.emplace_back(sum / sum.w);
  return centres;
}

// A point for each group. It has the skin and the paint of its nearest member, but is pinned if any
// is.
absl::StatusOr<Sheet> Collapsed(const Sheet& fine, std::span<const uint32_t> groups,
                                std::vector<glm::vec3> centres) {
  if (centres.size() > kMostNodesInCloth) {
    return BadInput("its mesh would have {} nodes; the limit is {}", centres.size(),
                    kMostNodesInCloth);
  }
  Sheet sheet{.points = std::move(centres)};
  sheet.influences.resize(sheet.points.size());
  sheet.paint.resize(sheet.points.size(), 1);
  std::vector<double> nearest(sheet.points.size(), std::numeric_limits<double>::infinity());
  for (size_t i = 0; i < fine.points.size(); ++i) {
    const uint32_t group = groups[i];
    if (fine.paint[i] == 0) sheet.paint[group] = 0;
    const double distance = LengthOf(fine.points[i] - sheet.points[group]);
    if (distance >= nearest[group]) continue;
    nearest[group] = distance;
    sheet.influences[group] = fine.influences[i];
    if (sheet.paint[group] > 0) sheet.paint[group] = fine.paint[i];
  }
  std::set<Corners> seen;
  for (const Corners& triangle : fine.triangles) {
    const Corners corners = {groups[triangle[0]], groups[triangle[1]], groups[triangle[2]]};
    Corners sorted = corners;
    std::ranges::sort(sorted);
    if (sorted[0] == sorted[2]) continue;
    const bool is_thread = sorted[1] == sorted[0] || sorted[1] == sorted[2];
    if (is_thread) sorted[1] = sorted[0];
    if (!seen.insert(sorted).second) continue;
    if (is_thread) {
      sheet.threads.push_back({sorted[0], sorted[2]});
    } else {
      sheet.triangles.push_back(corners);
    }
  }
  return sheet;
}

void Refine(Sheet& sheet, float longest_edge) {
  constexpr size_t kMostFinePoints = 600'000;
  Subdivider cutter(std::move(sheet.points), longest_edge, kMostFinePoints);
  for (const Corners& triangle : std::exchange(sheet.triangles, {}))
    cutter.Cut(triangle, sheet.triangles);
  sheet.points = cutter.points();
  const auto weight_in = [](const Influence& influence, uint32_t joint) {
    return glm::dot(glm::vec4(glm::equal(influence.joints, glm::uvec4(joint))), influence.weights);
  };
  for (const auto& [a, b] : cutter.parents()) {
    sheet.paint.push_back((sheet.paint[a] + sheet.paint[b]) / 2);
    // The four joints that weigh most on the two together.
    std::set<std::pair<float, uint32_t>, std::greater<>> joints;
    for (const uint32_t parent : {a, b}) {
      for (int i = 0; i < 4; ++i) {
        const uint32_t joint = sheet.influences[parent].joints[i];
        joints.emplace(
            weight_in(sheet.influences[a], joint) + weight_in(sheet.influences[b], joint), joint);
      }
    }
    Influence between{.weights = glm::vec4(0)};
    auto next = joints.begin();
    for (int i = 0; i < 4 && next != joints.end(); ++i, ++next)
      std::tie(between.weights[i], between.joints[i]) = *next;
    between.weights /=
        between.weights.x + between.weights.y + between.weights.z + between.weights.w;
    sheet.influences.push_back(between);
  }
}

}  // namespace

absl::StatusOr<std::vector<bool>> PickParts(const v1::ModelAsset& model, const std::string& names) {
  std::vector<bool> picked(model.parts_size(), Trim(names).empty());
  for (const std::string& listed :
       std::vector<std::string>(absl::StrSplit(names, ',', absl::SkipWhitespace()))) {
    const std::string wanted = ToLower(Trim(listed));
    std::set<std::string> known;
    bool found = false;
    for (int i = 0; i < model.parts_size(); ++i) {
      for (const std::string& name : NamesOf(model, model.parts(i))) {
        constexpr size_t kMostOffered = 24;
        if (known.size() < kMostOffered) known.insert(name);
        if (ToLower(name) == wanted) picked[i] = found = true;
      }
    }
    if (found) continue;
    const std::vector<std::string> choices(known.begin(), known.end());
    return BadInput("parts names {}, which its model does not have{}", Trim(listed),
                    choices.empty() ? "" : "; it can be " + ListChoices(choices));
  }
  return picked;
}

absl::StatusOr<Sheet> WeldedSheet(const SheetSource& source) {
  constexpr float kSeamShare = 1e-4F;
  ASSIGN_OR_RETURN(const Sheet raw, RawSheet(source));
  std::vector<uint32_t> groups = GroupWithin(raw.points, kSeamShare * DiagonalOf(raw.points));
  std::vector<glm::vec3> centres =
      CentresOf(raw.points, std::vector<double>(raw.points.size(), 1), groups);
  return Collapsed(raw, groups, std::move(centres));
}

// Groups of a finely cut surface, evened out by Lloyd's method. A triangle is wherever three meet.
absl::StatusOr<Sheet> SimplifiedSheet(const SheetSource& source, int points) {
  constexpr int kEveningRounds = 6;
  constexpr double kPacking = 0.78, kFinestShare = 1.0 / 500;
  ASSIGN_OR_RETURN(Sheet fine, RawSheet(source));
  double area = 0;
  for (const Corners& triangle : fine.triangles) area += AreaOf(triangle, fine.points);
  if (!(area > 0)) return BadInput("its model's triangles have no area");
  const auto spacing = static_cast<float>(
      std::max(kPacking * std::sqrt(area / points), kFinestShare * DiagonalOf(fine.points)));
  Refine(fine, spacing / 3);
  std::vector<double> weights(fine.points.size(), area * 1e-12);
  for (const Corners& triangle : fine.triangles) {
    for (const uint32_t corner : triangle) weights[corner] += AreaOf(triangle, fine.points);
  }
  std::vector<uint32_t> groups = GroupIntoAbout(points, fine.points, spacing);
  std::vector<glm::vec3> centres = CentresOf(fine.points, weights, groups);
  for (int round = 0; round < kEveningRounds; ++round) {
    const PointTree tree(centres);
    for (size_t i = 0; i < groups.size(); ++i)
      groups[i] = tree.Nearest(fine.points[i], 1).front().index;
    centres = CentresOf(fine.points, weights, groups);
  }
  return Collapsed(fine, groups, std::move(centres));
}

}  // namespace squall
