#include "client/render/crowds.h"

#include "client/render/particle_quads.h"
#include "common/assets/clip.h"
#include "common/frame/particle_lists.h"
#include "common/scene/schema.h"
#include "pipeline/builtin/builtin.h"

namespace squall::render {
namespace {

// Null for one that the model lacks.
std::vector<const v1::ModelClip*> ClipsToPickFrom(const v1::Emitter& settings,
                                                  const v1::ModelAsset& model) {
  std::vector<const v1::ModelClip*> clips;
  for (const std::string& name : settings.clips()) clips.push_back(ClipNamed(model, name));
  if (!clips.empty()) return clips;
  for (const v1::ModelClip& clip : model.clips()) clips.push_back(&clip);
  return clips;
}

}  // namespace

const std::vector<glm::mat4>& PoseTable::At(const v1::ModelClip& clip, double seconds) {
  const int64_t frame = std::llround(LoopedClipTime(clip, seconds) * kFramesPerSecond);
  const auto [pose, is_new] = poses_.try_emplace({&clip, frame});
  if (is_new) {
    pose->second = model_.skinning->Matrices(
        SampleClip(model_.rig->model(), clip, static_cast<double>(frame) / kFramesPerSecond));
  }
  return pose->second;
}

absl::StatusOr<const SceneModel*> Crowds::Builtin(const std::string& name) {
  if (const auto found = builtins_.find(name); found != builtins_.end()) return &found->second;
  ASSIGN_OR_RETURN(v1::ModelAsset asset, BuiltinModel(name.empty() ? "figure" : name));
  const RiggedModel rigged = RigModel(
      std::make_shared<Rig>(std::make_shared<v1::ModelAsset>(std::move(asset)), v1::BakeAsset()),
      {});
  ASSIGN_OR_RETURN(auto uploaded,
                   UploadModel(device_, bindings_, rigged.rig->model(), BuildMesh(rigged)));
  return &(builtins_[name] = {std::move(uploaded), rigged});
}

void Crowds::Add(const v1::Particles& lists, const v1::Emitter& settings, const SceneModel& model,
                 PoseTable& table) {
  constexpr size_t kMostMembers = 200'000;
  const std::vector<const v1::ModelClip*> clips =
      ClipsToPickFrom(settings, model.rigged.rig->model());
  const glm::dvec3 sides = glm::dvec3(model.gpu->bounds.size()) * MeanScale(model.rigged.fit.basis);
  const double longest = std::max({sides.x, sides.y, sides.z, 1e-9});
  for (int i = 0; i < lists.ids_size() && members_.size() < kMostMembers; ++i) {
    const double size = NumberIn(lists.sizes(), i, static_cast<float>(settings.size())) *
                        NumberIn(lists.opacities(), i, static_cast<float>(settings.opacity()));
    if (lists.ids(i) == 0 || !(size > 0)) continue;
    const glm::dmat3 axes =
        AxesOfParticle(VectorIn(lists.normals(), i), VectorIn(lists.facings(), i));
    const Transform placement{ToVector(lists.origin()) + glm::dvec3(VectorIn(lists.positions(), i)),
                              axes * (size / longest)};
    CrowdMember& member =
        members_.emplace_back(CrowdMember{&model, placement * model.rigged.fit,
                                          VectorIn(lists.colors(), i, ToVector(settings.color()))});
    if (clips.empty()) continue;
    const float pick =
        std::clamp<float>(NumberIn(lists.clips(), i), 0, static_cast<float>(clips.size() - 1));
    if (const v1::ModelClip* const clip = clips[std::lround(pick)])
      member.joints = &table.At(*clip, NumberIn(lists.clip_times(), i));
  }
}

absl::Status Crowds::Update(const Snapshot& snapshot, const ModelCache& models) {
  members_.clear();
  std::map<const Rig*, PoseTable> unused = std::exchange(tables_, {});
  for (const v1::EmitterState& emitter : snapshot.frame.emitters()) {
    const v1::Emitter* const settings = FindEntity(snapshot.scene.emitters(), emitter.name());
    if (settings == nullptr || settings->muted() || settings->draw() != v1::Emitter::MESH) continue;
    const SceneModel* model = models.Find(settings->model());
    if (settings->model().empty()) {
      ASSIGN_OR_RETURN(model, Builtin(settings->builtin()));
    }
    if (model == nullptr) continue;
    const Rig* const rig = model->rigged.rig.get();
    tables_.insert(unused.extract(rig));
    Add(emitter.particles(), *settings, *model,
        tables_.try_emplace(rig, model->rigged).first->second);
  }
  return absl::OkStatus();
}

}  // namespace squall::render
