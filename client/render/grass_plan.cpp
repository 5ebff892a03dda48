#include "client/render/grass_plan.h"

#include <numbers>

#include "common/scene/schema.h"

namespace squall::render {
namespace {

constexpr double kTileMetres = kGrassTileMetres;
constexpr double kRipplesInGust = 6, kRipplePeriod = 256;

glm::dvec3 NodeOffset(int node) {
  return glm::ivec3(node % kGrassNodesAlong, 0, node / kGrassNodesAlong);
}

// The ripples travel with the gusts, so a change of the wind's speed does not make them jump.
glm::vec2 RipplesAt(const glm::dvec3& eye, const Ambient& ambient) {
  const glm::dvec3 at = (eye / ambient.gust_size - ambient.gust_offset) * kRipplesInGust;
  return glm::mod(glm::dvec2(at.x, at.z), kRipplePeriod);
}

// A blade swings at the two powers of two around its frequency, so a change of that is no jump.
void DescribeKind(const v1::Grass& grass, double time, double time_before, GrassJob& job) {
  constexpr double kFlutterHz = 4, kPhasePeriod = 8;
  const double octaves = std::log2(std::max(grass.frequency(), 0.125)),
               slower = std::exp2(std::floor(octaves));
  job.size = {grass.height(), grass.width(), grass.variation(), grass.head()};
  job.color = {ToVector(grass.color()), grass.color_variation()};
  job.tip = {ToVector(grass.tip_color()), grass.distance()};
  job.pose = {glm::radians(grass.droop()), glm::radians(grass.clump_lean()), grass.downhill(),
              1 / std::max(grass.clump_size(), 0.05)};
  job.wind = {std::max(grass.half_speed(), 0.5), grass.sway(), grass.flutter(),
              octaves - std::floor(octaves)};
  job.phases = glm::mod(
      glm::dvec4(slower * time, kFlutterHz * time, slower * time_before, kFlutterHz * time_before),
      kPhasePeriod);
}

}  // namespace

void GrassPlanner::Update(const Snapshot& snapshot) {
  constexpr size_t kMostKeptTiles = 600;
  const std::shared_ptr<const Terrain>& terrain = level_.TerrainOf(snapshot.scene, snapshot.assets);
  const uint64_t version = cover_.cover_version();
  cover_.Update(snapshot, terrain.get());
  if (std::exchange(terrain_, terrain) != terrain || version != cover_.cover_version())
    tiles_.clear();
  if (tiles_.size() > kMostKeptTiles)
    std::erase_if(tiles_, [&](const auto& tile) { return tile.second.last_frame != frame_; });
  ++frame_;
}

const GrassPlanner::Tile& GrassPlanner::TileAt(int64_t x, int64_t z) {
  const auto [found, is_new] = tiles_.try_emplace({x, z});
  Tile& tile = found->second;
  tile.last_frame = frame_;
  if (!is_new) return tile;
  const auto height_at = [&](const glm::dvec3& place) {
    return terrain_ ? terrain_->HeightAt(place) : 0;
  };
  tile.corner = glm::dvec3(x, 0, z) * kTileMetres;
  tile.corner.y = height_at(tile.corner);
  std::vector<float> shares(cover_.kinds().size());
  for (int node = 0; node < kNodes; ++node) {
    glm::dvec3 place = tile.corner + NodeOffset(node);
    place.y = height_at(place);
    tile.heights[node] = static_cast<float>(place.y - tile.corner.y);
    const glm::dvec2 rise(height_at(place + glm::dvec3(1, 0, 0)),
                          height_at(place + glm::dvec3(0, 0, 1)));
    const double slope = glm::length(rise - place.y);
    tile.longest_side = std::max(tile.longest_side, static_cast<float>(std::hypot(1.0, slope)));
    cover_.SharesAt(place, slope, shares);
    for (size_t kind = 0; kind < shares.size(); ++kind) {
      if (shares[kind] > 0) tile.shares[kind][node] = shares[kind];
    }
  }
  tile.lowest = std::ranges::min(tile.heights);
  tile.highest = std::ranges::max(tile.heights);
  return tile;
}

std::vector<GrassPlanner::Seen> GrassPlanner::ChooseTiles(const View& view,
                                                          const Frustum& frustum) {
  double reach = 0, tallest = 0;
  for (const GrassCover::Kind& kind : cover_.kinds()) {
    reach = std::max(reach, kind.settings.distance());
    tallest = std::max(tallest, 2 * kind.settings.height());
  }
  const glm::dvec3& eye = view.camera.position;
  const glm::i64vec3 low(glm::floor(glm::clamp(eye - reach, -1e12, 1e12) / kTileMetres));
  const glm::i64vec3 high(glm::floor(glm::clamp(eye + reach, -1e12, 1e12) / kTileMetres));
  std::vector<Seen> seen;
  for (int64_t z = low.z; z <= high.z; ++z) {
    for (int64_t x = low.x; x <= high.x; ++x) {
      glm::dvec3 middle = (glm::dvec3(x, 0, z) + glm::dvec3(0.5, 0, 0.5)) * kTileMetres;
      if (terrain_) middle.y = terrain_->HeightAt(middle);
      // A first look, before its ground is known, allows for slopes of 60 degrees.
      const auto is_out = [&](double radius) {
        return glm::distance(middle, eye) - radius > reach ||
               (view.cull &&
                !frustum.Touches({middle - eye, static_cast<float>(radius + tallest)}));
      };
      if (is_out(1.5 * kTileMetres)) continue;
      const Tile& tile = TileAt(x, z);
      const glm::dvec3 least = tile.corner + glm::dvec3(0, tile.lowest, 0);
      const glm::dvec3 greatest = tile.corner + glm::dvec3(kTileMetres, tile.highest, kTileMetres);
      middle = (least + greatest) / 2.0;
      if (!tile.shares.empty() && !is_out(glm::distance(least, middle) + 1))
        seen.push_back({glm::distance(eye, glm::clamp(eye, least, greatest)), &tile});
    }
  }
  std::ranges::stable_sort(seen, {}, &Seen::metres);
  return seen;
}

double GrassPlanner::MostLeft(const Seen& seen, const std::array<float, kNodes>& shares,
                              const v1::Grass& grass, const View& view, const Frustum& frustum,
                              double half_metres) {
  constexpr double kLookedIntoMetres = 32;
  const auto left_at = [&](double metres) { return 1 / (1 + std::pow(metres / half_metres, 2)); };
  if (seen.metres > kLookedIntoMetres) return std::ranges::max(shares) * left_at(seen.metres);
  // A blade has at most the share of one of its cell's corners, and is this near to each.
  const double slack = std::numbers::sqrt2 * seen.tile->longest_side;
  double most = 0;
  for (int node = 0; node < kNodes; ++node) {
    if (shares[node] == 0) continue;
    const glm::dvec3 place = seen.tile->corner + NodeOffset(node) - view.camera.position +
                             glm::dvec3(0, seen.tile->heights[node], 0);
    const double left = left_at(std::max(glm::length(place) - slack, seen.metres));
    if (shares[node] * left <= most) continue;
    const double reach =
        2 * grass.height() + 2 * grass.width() * (2 + grass.head()) / std::sqrt(left);
    if (!view.cull || frustum.Touches({place, static_cast<float>(slack + reach)}))
      most = shares[node] * left;
  }
  return most;
}

// Far away it is sampled at fewer nodes, and blended between them.
GrassPlanner::Winds GrassPlanner::WindsOver(const Seen& seen, const FrameWind& wind) {
  constexpr double kFeltAtMetres = 0.6;
  const int stride = seen.metres < 30 ? 1 : seen.metres < 60 ? 2 : 4;
  Winds winds;
  for (int node = 0; node < kNodes; ++node) {
    if (node % kGrassNodesAlong % stride != 0 || node / kGrassNodesAlong % stride != 0) continue;
    const glm::vec3 felt = wind.At(seen.tile->corner + NodeOffset(node) +
                                   glm::dvec3(0, seen.tile->heights[node] + kFeltAtMetres, 0));
    winds[node] = {felt.x, felt.z};
  }
  for (int node = 0; node < kNodes && stride > 1; ++node) {
    const glm::ivec2 at(node % kGrassNodesAlong, node / kGrassNodesAlong);
    const glm::ivec2 low = glm::min(at / stride * stride, kGrassTileMetres - stride);
    const glm::vec2 share = glm::vec2(at - low) / static_cast<float>(stride);
    const auto row = [&](int z) {
      return glm::mix(winds[low.x + kGrassNodesAlong * z],
                      winds[low.x + stride + kGrassNodesAlong * z], share.x);
    };
    winds[node] = glm::mix(row(low.y), row(low.y + stride), share.y);
  }
  return winds;
}

GrassPlan GrassPlanner::Plan(const Snapshot& snapshot, const View& view, const Quality& quality) {
  constexpr size_t kMostJobs = 1 << (32 - kGrassRankBits), kMostGroups = 65535;
  GrassPlan plan{.with_previous = view.options.bend_view == BendView::kMotion};
  if (cover_.kinds().empty() || !view.options.grass || quality.most_blades == 0) return plan;
  const glm::dvec3& eye = view.camera.position;
  const double tick = 1.0 / std::max(snapshot.scene.tick_rate(), 1U);
  const Surroundings around =
      Surroundings::Of(snapshot.frame, snapshot.scene, snapshot.assets, level_);
  Surroundings before = around;
  AdvanceGusts(before.weather.ambient, -tick);
  for (ZoneWind& zone : before.zones) AdvanceGusts(zone.weather.ambient, -tick);
  std::vector winds = {FrameWind(snapshot.frame, around)};
  if (plan.with_previous) winds.emplace_back(snapshot.frame, before);

  plan.view.clip_from_world = ClipFromWorld(view.camera, view.aspect());
  const Frustum frustum(plan.view.clip_from_world);
  std::copy_n(frustum.inward_planes().begin(), 4, plan.view.sides);
  plan.view.ripples = {RipplesAt(eye, around.weather.ambient),
                       RipplesAt(eye, before.weather.ambient)};
  plan.view.scales = {kRipplesInGust / around.weather.ambient.gust_size, quality.grass_metres,
                      0.7F * quality.grass_metres, 0};

  std::vector<glm::vec4> groups;
  for (const Seen& seen : ChooseTiles(view, frustum)) {
    const Tile& tile = *seen.tile;
    std::vector<Winds> felt;
    felt.reserve(winds.size());
    for (const FrameWind& wind : winds) felt.push_back(WindsOver(seen, wind));
    for (const auto& [index, shares] : tile.shares) {
      const auto& [grass, seed, map] = cover_.kinds()[index];
      const double blades = grass.density() * kTileMetres * kTileMetres;
      const auto threads = static_cast<int>(
          std::ceil(blades * MostLeft(seen, shares, grass, view, frustum, quality.grass_metres)));
      if (threads == 0 || seen.metres >= grass.distance() || plan.jobs.size() == kMostJobs)
        continue;
      for (int rank = 0; rank < threads && groups.size() < kMostGroups; rank += kGrassGroupThreads)
        groups.emplace_back(plan.jobs.size(), rank, 0, 0);
      const glm::i64vec3 cell(tile.corner / kTileMetres);
      const auto first = static_cast<int>(plan.nodes.size());
      GrassJob& job = plan.jobs.emplace_back();
      DescribeKind(grass, snapshot.frame.time(), snapshot.frame.time() - tick, job);
      job.corner = {tile.corner - eye, blades};
      job.where = {first, first + (plan.with_previous ? kNodes : 0),
                   kernel::HashPair(kernel::HashPair(seed, cell.x), cell.z), threads};
      const glm::dvec2 clumps = glm::dvec2(tile.corner.x, tile.corner.z) * double{job.pose.w};
      job.clumps = {glm::fract(clumps), glm::mod(glm::floor(clumps), 4096.0)};
      for (const Winds& layer : felt) {
        for (int node = 0; node < kNodes; ++node)
          plan.nodes.emplace_back(tile.heights[node], shares[node], layer[node]);
      }
    }
  }
  plan.threads = groups.size() * kGrassGroupThreads;
  plan.view.lists = {quality.most_blades, quality.most_blades / 4, plan.nodes.size(),
                     groups.size()};
  plan.nodes.insert(plan.nodes.end(), groups.begin(), groups.end());
  return plan;
}

}  // namespace squall::render
