#include "client/render/scenery.h"

#include "client/render/scenery_meshes.h"
#include "common/scene/schema.h"

namespace squall::render {

absl::StatusOr<const SceneModel*> Scenery::FindOrUpload(Cache& cache, const std::string& key,
                                                        absl::FunctionRef<v1::ModelAsset()> make) {
  if (const auto found = cache.find(key); found != cache.end()) return &found->second;
  const RiggedModel rigged{
      .rig = std::make_shared<Rig>(std::make_shared<v1::ModelAsset>(make()), v1::BakeAsset())};
  ASSIGN_OR_RETURN(auto uploaded,
                   UploadModel(device_, bindings_, rigged.rig->model(), BuildMesh(rigged)));
  return &(cache[key] = {std::move(uploaded), rigged});
}

absl::Status Scenery::AddTerrain(const GrassCover& grass, const View& view,
                                 const Quality& quality) {
  // Drivers limit how many allocations there may be.
  constexpr size_t kMostKeptTiles = 500;
  const int cells = quality.most_triangles == 0 ? 32 : 12;
  const Frustum frustum(ClipFromWorld(view.camera, view.aspect()));
  for (const TerrainTile& tile : ChooseTiles(*terrain_, view.camera.position, frustum)) {
    ASSIGN_OR_RETURN(
        const SceneModel* model,
        FindOrUpload(tiles_, fmt::format("{} {} {} {}", tile.level, tile.x, tile.z, cells),
                     [&] { return TileModel(*terrain_, grass, tile, cells); }));
    props_.push_back({model, {tile.OriginOn(*terrain_)}, false});
  }
  if (tiles_.size() > kMostKeptTiles) {
    std::erase_if(tiles_, [&](const auto& kept) {
      return std::ranges::count(props_, &kept.second, &Prop::model) == 0;
    });
  }
  return absl::OkStatus();
}

absl::Status Scenery::AddObstacle(const v1::ObstacleState& obstacle, const ModelCache& models) {
  const Transform placement = ToTransform(obstacle.placement());
  if (!obstacle.model().empty()) {
    const SceneModel* const model = models.Find(obstacle.model());
    if (model == nullptr) return absl::OkStatus();
    const ModelBounds& bounds = model->gpu->bounds;
    const glm::dvec3 shrink = 1.0 / glm::max(glm::dvec3(bounds.size()), 1e-9);
    props_.push_back(
        {model, placement * Transform::From(glm::dvec3(bounds.min + bounds.max) * shrink / -2.0, {},
                                            shrink)});
    return absl::OkStatus();
  }
  const glm::dvec3 half = Region::Of(placement).half;
  const double share =
      obstacle.shape() == v1::Obstacle::CAPSULE ? std::min({half.x, half.y, half.z}) / half.y : 1;
  const double cap = std::ceil(share * 64) / 128;
  const bool is_porous = obstacle.porosity() > 0;
  ASSIGN_OR_RETURN(
      const SceneModel* model,
      FindOrUpload(shapes_,
                   fmt::format("{} {} {}", static_cast<int>(obstacle.shape()), cap, is_porous),
                   [&] { return ObstacleModel(obstacle.shape(), cap, is_porous); }));
  props_.push_back({model, placement});
  return absl::OkStatus();
}

// Flat ground is drawn as a terrain too if it has grass, which colours its tiles.
const std::shared_ptr<const Terrain>& Scenery::PlainAround(const glm::dvec3& eye) {
  constexpr double kWidth = 16384, kStep = 2048;
  const glm::dvec3 middle = glm::round(eye / kStep) * glm::dvec3(kStep, 0, kStep);
  if (plain_ != nullptr && ToVector(plain_->settings().position()) == middle) return plain_;
  v1::Terrain level;
  level.set_width(kWidth);
  SetVector(level.mutable_position(), middle);
  return plain_ = std::make_shared<Terrain>(level, nullptr, 0);
}

absl::Status Scenery::Update(const Snapshot& snapshot, const ModelCache& models,
                             const GrassCover& grass, const View& view, const Quality& quality) {
  props_.clear();
  std::shared_ptr<const Terrain> terrain = level_.TerrainOf(snapshot.scene, snapshot.assets);
  if (terrain == nullptr && !grass.kinds().empty()) terrain = PlainAround(view.camera.position);
  if (std::exchange(grass_version_, grass.color_version()) != grass.color_version()) tiles_.clear();
  if (std::exchange(terrain_, terrain) != terrain) tiles_.clear();
  if (terrain_ != nullptr && view.options.ground) RETURN_IF_ERROR(AddTerrain(grass, view, quality));
  for (const v1::ObstacleState& obstacle : snapshot.frame.obstacles()) {
    const v1::Obstacle* const settings = FindEntity(snapshot.scene.obstacles(), obstacle.name());
    if (view.options.obstacles && settings != nullptr && settings->visible())
      RETURN_IF_ERROR(AddObstacle(obstacle, models));
  }
  return absl::OkStatus();
}

}  // namespace squall::render
