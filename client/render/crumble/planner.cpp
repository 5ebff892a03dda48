#include "client/render/crumble/planner.h"

#include <algorithm>
#include <cmath>

#include "client/render/crumble/mote_wind.h"
#include "client/render/crumble/replay.h"
#include "client/render/view_frustum.h"
#include "common/scene/schema.h"

namespace squall::render {
namespace {

static_assert(sizeof(Crumble) == 256 && sizeof(Mote) == 48 && sizeof(MoteStep) == 192);
static_assert(kMoteFromLit == v1::Motes::LIT && kMoteFromEmitter == v1::Motes::EMITTER);

// A longer gap between two frames is a seek.
constexpr double kLongestFrameSeconds = 1.5;
// Running the last moments takes time too. If that counted as a seek, a slow window would do
// nothing else.
constexpr double kLongestSecondsAfterReplay = 15;
// Farther from the anchor than this, floats are too coarse.
constexpr double kFarthestFromAnchor = 2000;

// All that follows from its settings and its reference.
Crumble CrumbleOf(const v1::Disintegration& settings, float reference, uint32_t slot) {
  const v1::Motes& motes = settings.particles();
  const auto number = [](double value) { return static_cast<float>(value); };
  const float front = FrontAt(settings, reference);
  return {.cut = CutAt(front),
          .char_color = ToVector(settings.char_color()),
          .front = front,
          .glow_color = ToVector(settings.glow_color()),
          .edge = number(settings.edge()),
          .edge_glow = number(settings.glow()),
          .slot = slot,
          .color_from = static_cast<uint32_t>(motes.color_from()),
          .lattice_at = -1,
          .density = number(motes.density()),
          .size = number(motes.size()),
          .normal_speed = number(settings.normal_speed()),
          .spread = number(motes.spread()),
          .lifetime = number(motes.lifetime()),
          .lifetime_variation = number(motes.lifetime_variation()),
          .fade_out = number(motes.fade_out()),
          .blend = number(motes.blend()),
          .gravity = number(motes.gravity()),
          .drag = number(motes.drag()),
          .variation = number(motes.variation()),
          .turbulence = number(motes.turbulence()),
          .bounce = number(motes.bounce()),
          .grip = number(motes.grip()),
          .collides = motes.collide(),
          .pull = number(motes.pull()),
          .color = ToVector(motes.color()),
          .glow = number(motes.glow()),
          .end_color = ToVector(motes.has_end_color() ? motes.end_color() : motes.color())};
}

bool MakesMotesOfPixels(const v1::Disintegration& settings) {
  return settings.mode() == v1::Disintegration::SCREEN && settings.particles().density() > 0;
}

// Null if it has none, or that has not arrived.
std::shared_ptr<const v1::ModelAsset> PatternTextureOf(const v1::Disintegration& settings,
                                                       const Snapshot& snapshot) {
  if (settings.pattern() != v1::Disintegration::TEXTURE) return nullptr;
  auto image = AssetOfModel(settings.texture(), snapshot.scene, snapshot.assets);
  const bool fits =
      image && image->has_height_map() &&
      std::max(image->height_map().columns(), image->height_map().rows()) <= kWidestPatternTexture;
  return fits ? image : nullptr;
}

}  // namespace

CrumblePlanner::Slot* CrumblePlanner::FindSlot(const std::string& name) {
  const auto found = std::ranges::find(slots_, name, &Slot::name);
  return found == slots_.end() ? nullptr : &*found;
}

// A window that blends between frames can fall a little behind what it last showed. That is no
// seek, since the tick has not gone back.
double CrumblePlanner::TimeOf(const v1::Frame& frame) const {
  constexpr double kLongestStumble = 0.5;  // s
  const bool stumbles = last_ && frame.tick() >= last_->tick && frame.time() < last_->time &&
                        frame.time() > last_->time - kLongestStumble;
  return stumbles ? last_->time : frame.time();
}

std::vector<v1::Frame> CrumblePlanner::FramesToCatchUp(const Snapshot& snapshot) {
  const v1::Frame& frame = snapshot.frame;
  const double seconds = last_ ? TimeOf(frame) - last_->time : -1;
  const double longest =
      std::exchange(has_replayed_, false) ? kLongestSecondsAfterReplay : kLongestFrameSeconds;
  if (!(seconds >= 0 && seconds <= longest)) {
    last_.reset();
    has_motes_ = false;
    for (Slot& slot : slots_) {
      slot.is_marked = false;
      slot.emitted_at.reset();
    }
    std::vector<v1::Frame> moments = LastMoments(frame, snapshot.scene);
    has_replayed_ = !moments.empty();
    return moments;
  }
  std::vector<float> references;
  references.reserve(frame.disintegrations_size());
  bool starts = false;
  for (const v1::DisintegrationState& state : frame.disintegrations()) {
    const Slot* const slot = FindSlot(state.name());
    references.push_back(slot != nullptr ? slot->reference
                                         : PastReference(state, frame.time(), last_->time));
    const auto* const settings = FindEntity(snapshot.scene.disintegrations(), state.name());
    const bool was_plain = slot == nullptr || (slot->reference == 0 && !slot->is_marked);
    starts |= was_plain && state.reference() > references.back() && !state.covered() &&
              settings != nullptr && MakesMotesOfPixels(*settings);
  }
  if (!starts || seconds == 0) return {};
  v1::Frame before = SolidsOf(frame);
  before.set_time(last_->time);
  for (int i = 0; i < before.disintegrations_size(); ++i)
    before.mutable_disintegrations(i)->set_reference(references[i]);
  return {std::move(before)};
}

void CrumblePlanner::AssignSlots(const Snapshot& snapshot) {
  const auto& states = snapshot.frame.disintegrations();
  for (Slot& slot : slots_) {
    if (!slot.name.empty() &&
        std::ranges::find(states, slot.name, &v1::DisintegrationState::name) == states.end())
      slot = Slot();
  }
  for (const v1::DisintegrationState& state : states) {
    if (FindSlot(state.name()) != nullptr) continue;
    if (Slot* const free = FindSlot("")) free->name = state.name();
  }
}

void CrumblePlanner::PlanBirths(const v1::Frame& frame, const Case& one, CrumblePlan& plan) const {
  const double time = TimeOf(frame);
  const auto& [state, settings, slot, crumble] = one;
  const bool was_marked = std::exchange(slot.is_marked, false);
  const float before = slot.reference;
  if (time == frame.time()) slot.reference = state.reference();
  crumble.forgets = std::exchange(slot.is_new, false);
  if (!was_marked || !last_ || time == last_->time || state.reference() <= before) return;
  crumble.emits_from = CutAt(FrontAt(settings, before));
  crumble.emits_to = crumble.cut;
  crumble.early_to = CutAt(crumble.front + static_cast<float>(settings.early()));
  if (crumble.early_to == crumble.emits_from) return;
  slot.emitted_at = time;
  MoteStep& step = plan.step;
  step.lowest_level = std::min(plan.emits ? step.lowest_level : UINT32_MAX, crumble.emits_from);
  step.highest_level = std::max(step.highest_level, crumble.early_to);
  plan.emits = true;
}

void CrumblePlanner::PlanBody(const Snapshot& snapshot, const ModelCache& models,
                              const FrameBody& body, const Case& one, bool catches_up,
                              CrumblePlan& plan) const {
  const auto& [state, settings, slot, crumble] = one;
  const SceneModel* const model = models.Find(body.model);
  if (model == nullptr) return;
  const RiggedModel& rigged = model->rigged;
  const Transform placed = ToTransform(body.placement);
  const ModelBounds& bounds = rigged.rig->measures().bounds;
  slot.origin = placed.position;
  slot.center = (placed * rigged.fit).Apply(glm::dvec3(bounds.min + bounds.max) / 2.0);
  crumble.pattern = PatternOf(settings, rigged, state.seed());
  const auto& texture = plan.textures[crumble.slot] = PatternTextureOf(settings, snapshot);

  const bool is_seen = !state.covered() && crumble.cut < kernel::kCrumbleLevels;
  // A whole model is drawn as any other, and costs no more.
  slot.is_marked = is_seen && MakesMotesOfPixels(settings) && (state.reference() > 0 || catches_up);
  plan.marked[crumble.slot] = slot.is_marked;
  if (!is_seen) {
    plan.bodies.Set(body, CrumblingBodies::kUnseen);
  } else if (state.reference() > 0 || slot.is_marked) {
    plan.bodies.Set(body, static_cast<int>(crumble.slot));
  }
  if (settings.mode() != v1::Disintegration::REVERSE || crumble.cut == 0 ||
      state.reference() == 1 || state.covered() || catches_up)
    return;

  const std::string key = SurfacePoints::KeyOf(
      snapshot.scene.models().at(body.model), crumble.pattern,
      texture ? TextureAssetOf(settings, snapshot.scene) : "", settings.points());
  if (std::exchange(slot.gathering_key, key) != key) {
    slot.gathering = std::make_unique<Gathering>(
        rigged, crumble.pattern, texture ? &texture->height_map() : nullptr, settings.points());
  }
  const BentBody bent = BendBody(body, rigged, snapshot.scene, [&](const std::string& name) {
    const SceneModel* const found = models.Find(name);
    return found == nullptr ? nullptr : &found->rigged;
  });
  slot.gathering->AddMotes(settings, crumble, bent, ToVector(snapshot.frame.ambient().velocity()),
                           anchor_, plan.gathered);
}

void CrumblePlanner::PlanStep(const Snapshot& snapshot, const Seen& last, CrumblePlan& plan) {
  const v1::Frame& frame = snapshot.frame;
  std::optional<Surroundings> surroundings;
  for (Crumble& crumble : plan.crumbles) {
    const Slot& slot = slots_[crumble.slot];
    if (!slot.emitted_at || TimeOf(frame) - *slot.emitted_at > crumble.lifetime) continue;
    if (!surroundings)
      surroundings = Surroundings::Of(frame, snapshot.scene, snapshot.assets, level_);
    crumble.lattice_at =
        AddWindLattice(*surroundings, frame.volume(), slot.center, anchor_, plan.winds);
    crumble.lattice_center = slot.center - anchor_;
    crumble.sink = slot.origin - anchor_ +
                   ToVector(snapshot.scene.disintegrations().at(slot.name).particles().sink());
  }
  if (!surroundings) return;
  plan.moves = true;
  plan.clears = !has_motes_;
  if (plan.clears) steps_ = 0;
  MoteStep& step = plan.step;
  const glm::dmat3 axes = AxesOf(last.camera);
  const glm::dvec2 half_view = HalfViewAtOneMetre(last.camera, last.aspect);
  step.clip_from_eye = ClipFromWorld(last.camera, last.aspect);
  step.ray_right = axes[0] * half_view.x;
  step.ray_down = -axes[1] * half_view.y;
  step.ray_forward = axes[2];
  step.eye = last.camera.position - anchor_;
  step.seconds = static_cast<float>(TimeOf(frame) - last.time);
  step.phase = static_cast<float>(std::fmod(frame.time(), double{kernel::kTau}));
  step.random = kernel::HashPair(snapshot.scene.seed(), plan.emits ? ++steps_ : 0);
  step.is_flat = surroundings->terrain == nullptr;
  AddVolumeWind(frame, anchor_, step, plan.winds);
}

CrumblePlan CrumblePlanner::Plan(const Snapshot& snapshot, const ModelCache& models,
                                 const View& view, uint32_t shaded, bool catches_up) {
  const v1::Frame& frame = snapshot.frame;
  CrumblePlan plan;
  AssignSlots(snapshot);
  if (glm::distance(anchor_, view.camera.position) > kFarthestFromAnchor) has_motes_ = false;
  if (!has_motes_) anchor_ = view.camera.position;

  std::array<std::map<std::string_view, Case>, 2> by_body;
  if (!frame.disintegrations().empty()) {
    plan.textures.resize(kMostCrumbles);
    plan.crumbles.resize(kMostCrumbles, {.lattice_at = -1});
    for (uint32_t i = 0; i < kMostCrumbles; ++i) plan.crumbles[i].slot = i;
  }
  for (const v1::DisintegrationState& state : frame.disintegrations()) {
    const auto* const settings = FindEntity(snapshot.scene.disintegrations(), state.name());
    Slot* const slot = FindSlot(state.name());
    if (slot == nullptr) continue;
    if (settings == nullptr) {
      *slot = Slot();
      continue;
    }
    const auto index = static_cast<uint32_t>(slot - slots_.data());
    const Case one{state, *settings, *slot,
                   plan.crumbles[index] = CrumbleOf(*settings, state.reference(), index)};
    PlanBirths(frame, one, plan);
    const bool is_actor = !settings->actor().empty();
    by_body[is_actor].emplace(is_actor ? settings->actor() : settings->instance(), one);
  }
  if (!plan.crumbles.empty()) {
    ForEachBody(frame, [&](const FrameBody& body) {
      const auto found = by_body[body.is_actor].find(body.name);
      if (found != by_body[body.is_actor].end())
        PlanBody(snapshot, models, body, found->second, catches_up, plan);
    });
  }
  if (last_) PlanStep(snapshot, *last_, plan);
  plan.step.anchor_from_eye = anchor_ - view.camera.position;
  plan.step.pixels_per_metre =
      static_cast<float>(shaded / (2 * HalfViewAtOneMetre(view.camera, view.aspect()).y));
  has_motes_ = plan.moves;
  last_ = {frame.tick(), TimeOf(frame), view.camera, view.aspect()};
  const auto is_partly_gone = [&](const v1::DisintegrationState& state) {
    return state.reference() > 0 && state.reference() < 1;
  };
  if (!plan.moves && plan.marked.none() &&
      std::ranges::none_of(frame.disintegrations(), is_partly_gone))
    plan.crumbles.clear();
  return plan;
}

}  // namespace squall::render
