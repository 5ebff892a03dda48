#include "server/sim/wind/twins/sampler_twin.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/sim/wind/twins/sampler_twin.cpp"
#include <hwy/foreach_target.h>

#include "server/compute/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace squall::kernel::HWY_NAMESPACE {
namespace {

// Positions are worked on in blocks, since doubles and floats fill a vector at different rates.
constexpr int kBlock = 64;

struct Block {
  alignas(64) int noise_cell[3][kBlock];
  alignas(64) float noise_fraction[3][kBlock];
  alignas(64) float volume_point[3][kBlock];
};

void Locate(const WindField& field, const glm::dvec3* positions, Block& block) {
  constexpr hn::CappedTag<double, kMaxLanes> kD;
  constexpr hn::Rebind<float, decltype(kD)> kNarrowFloat;
  constexpr hn::Rebind<int, decltype(kD)> kNarrowInt;
  constexpr double kCellsPerGust = kNoiseCellsPerGust;
  const auto noise_scale = hn::Set(kD, kCellsPerGust / field.ambient().gust_size);
  const glm::dvec3 noise_shift = field.ambient().gust_offset * kCellsPerGust;
  const auto volume_scale = hn::Set(kD, 1 / field.box().cell_size);
  const glm::dvec3 volume_shift = field.box().first_cell;
  const auto most = hn::Set(kD, kFarthestCell);
  const auto least = hn::Neg(most);
  for (size_t i = 0; i < kBlock; i += hn::Lanes(kD)) {
    hn::Vec<decltype(kD)> position[3];
    hn::LoadInterleaved3(kD, &positions[i].x, position[0], position[1], position[2]);
    HWY_UNROLL(3)
    for (int axis = 0; axis < 3; ++axis) {
      const auto in_noise =
          hn::Clamp(position[axis] * noise_scale - hn::Set(kD, noise_shift[axis]), least, most);
      const auto cell = hn::Floor(in_noise);
      hn::Store(hn::DemoteTo(kNarrowInt, cell), kNarrowInt, block.noise_cell[axis] + i);
      hn::Store(hn::DemoteTo(kNarrowFloat, in_noise - cell), kNarrowFloat,
                block.noise_fraction[axis] + i);
      const auto in_volume =
          hn::Clamp(position[axis] * volume_scale - hn::Set(kD, volume_shift[axis]), least, most);
      hn::Store(hn::DemoteTo(kNarrowFloat, in_volume), kNarrowFloat, block.volume_point[axis] + i);
    }
  }
}

HWY_INLINE Floats NoiseChannel(Uints bits) {
  return ToFloat(hn::BitCast(kI, hn::And(bits, Splat(kNoiseChannelMask))));
}

HWY_INLINE Floats3 NoiseCorner(Uints key) {
  const Uints hash = MixBits(key);
  return {NoiseChannel(hash), NoiseChannel(hn::ShiftRight<10>(hash)),
          NoiseChannel(hn::ShiftRight<20>(hash))};
}

HWY_INLINE Floats3 GustyWind(const LocalAmbient& ambient, const Block& block, int i) {
  constexpr uint kSteps[3] = {kNoiseStepX, kNoiseStepY, kNoiseStepZ};
  const Uints wrap = Splat(uint{kNoisePeriod - 1});
  Uints keys[3][2];
  Floats t[3];
  HWY_UNROLL(3)
  for (int axis = 0; axis < 3; ++axis) {
    const Uints cell = hn::BitCast(kU, hn::Load(kI, block.noise_cell[axis] + i));
    keys[axis][0] = hn::And(cell, wrap) * Splat(kSteps[axis]);
    keys[axis][1] = hn::And(cell + Splat(1u), wrap) * Splat(kSteps[axis]);
    t[axis] = Ease(hn::Load(kF, block.noise_fraction[axis] + i));
  }
  Floats3 edges[4];
  HWY_UNROLL(4)
  for (int edge = 0; edge < 4; ++edge) {
    const Uints key = Splat(ambient.seed) + keys[1][edge & 1] + keys[2][edge >> 1];
    edges[edge] = Lerp(NoiseCorner(key + keys[0][0]), NoiseCorner(key + keys[0][1]), t[0]);
  }
  const Floats3 noise = Lerp(Lerp(edges[0], edges[1], t[1]), Lerp(edges[2], edges[3], t[1]), t[2]) *
                            Splat(kNoiseChannelScale) -
                        Splat(vec3(1));
  const Floats3 wind = Splat(ambient.mean) + Splat(ambient.gust_along) * noise.x +
                       Splat(ambient.gust_across) * noise.y;
  return {wind.x, wind.y + Splat(ambient.gust_upward) * noise.z, wind.z};
}

// VolumeTaps and VolumeFade for each lane.
struct LaneTaps {
  int first[kLanes];
  int stride[3][kLanes];
  float fraction[3][kLanes];
  float fade[kLanes];
};

// False if no lane is in the volume.
HWY_INLINE bool FindTaps(const ivec3& cells, const Block& block, int i, LaneTaps& taps) {
  const Floats half = Splat(0.5f);
  const Floats3 point{hn::Load(kF, block.volume_point[0] + i),
                      hn::Load(kF, block.volume_point[1] + i),
                      hn::Load(kF, block.volume_point[2] + i)};
  const Floats3 to_end = Splat(vec3(cells)) - point;
  const Floats fade = Saturate(half * hn::Min(point.x, to_end.x)) *
                      Saturate(hn::Min(point.y + Splat(1.0f), half * to_end.y)) *
                      Saturate(half * hn::Min(point.z, to_end.z));
  if (hn::AllFalse(kF, fade > hn::Zero(kF))) return false;
  hn::StoreU(fade, kF, taps.fade);
  const int strides[3] = {1, cells.x, cells.x * cells.y};
  Ints first = hn::Zero(kI);
  HWY_UNROLL(3)
  for (int axis = 0; axis < 3; ++axis) {
    const Ints last = Splat(cells[axis] - 1);
    const Floats among_centres =
        hn::Clamp(hn::Load(kF, block.volume_point[axis] + i) - half, hn::Zero(kF), ToFloat(last));
    const Ints low = hn::ConvertTo(kI, among_centres);
    first = first + low * Splat(strides[axis]);
    hn::StoreU(hn::IfThenElseZero(low < last, Splat(strides[axis])), kI, taps.stride[axis]);
    hn::StoreU(among_centres - ToFloat(low), kF, taps.fraction[axis]);
  }
  hn::StoreU(first, kI, taps.first);
  return true;
}

// A cell's four floats make one short vector, so each lane is blended alone, with no gathers.
using CellTag = hn::CappedTag<float, 4>;

template <int kAxis>
HWY_INLINE hn::Vec<CellTag> Blend(const vec4* cell, size_t part, const LaneTaps& taps, int lane) {
  if constexpr (kAxis < 0) {
    return hn::LoadU(CellTag(), &cell->x + part);
  } else {
    const auto low = Blend<kAxis - 1>(cell, part, taps, lane);
    const auto high = Blend<kAxis - 1>(cell + taps.stride[kAxis][lane], part, taps, lane);
    return low + (high - low) * hn::Set(CellTag(), taps.fraction[kAxis][lane]);
  }
}

HWY_INLINE void BlendLane(const vec4* cells, const LaneTaps& taps, int lane, float* wind) {
  for (size_t part = 0; part < 4; part += hn::Lanes(CellTag())) {
    const auto blended = Blend<2>(cells + taps.first[lane], part, taps, lane);
    hn::StoreU(blended * hn::Set(CellTag(), taps.fade[lane]), CellTag(), wind + part);
  }
}

void SampleBlock(const WindField& field, const LocalAmbient& gusts, const glm::dvec3* positions,
                 vec3* winds) {
  Block block;
  Locate(field, positions, block);
  alignas(64) float dynamic[kBlock][4] = {};
  LaneTaps taps;
  for (int i = 0; i < kBlock && !field.cells().empty(); i += kLanes) {
    if (!FindTaps(field.box().cells, block, i, taps)) continue;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (taps.fade[lane] > 0) BlendLane(field.cells().data(), taps, lane, dynamic[i + lane]);
    }
  }
  for (int i = 0; i < kBlock; i += kLanes) {
    Floats3 wind;
    Floats speed;
    hn::LoadInterleaved4(kF, dynamic[i], wind.x, wind.y, wind.z, speed);
    wind =
        wind + (field.ambient().gust_amount == 0 ? Splat(gusts.mean) : GustyWind(gusts, block, i));
    hn::StoreInterleaved3(wind.x, wind.y, wind.z, kF, &winds[i].x);
  }
}

void SampleBatch(const WindField& field, const LocalAmbient& gusts,
                 std::span<const glm::dvec3> positions, std::span<vec3> winds) {
  size_t done = 0;
  for (; done + kBlock <= positions.size(); done += kBlock) {
    SampleBlock(field, gusts, &positions[done], &winds[done]);
  }
  if (done == positions.size()) return;
  glm::dvec3 last_positions[kBlock];
  vec3 last_winds[kBlock];
  std::fill(std::ranges::copy(positions.subspan(done), last_positions).out,
            std::end(last_positions), glm::dvec3(kFarthestCell));
  SampleBlock(field, gusts, last_positions, last_winds);
  std::copy_n(last_winds, winds.size() - done, &winds[done]);
}

}  // namespace
}  // namespace squall::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace squall::kernel {

HWY_EXPORT(SampleBatch);

void SampleTwin(const WindField& field, const LocalAmbient& gusts,
                std::span<const glm::dvec3> positions, std::span<vec3> winds) {
  HWY_DYNAMIC_DISPATCH(SampleBatch)(field, gusts, positions, winds);
}

}  // namespace squall::kernel
#endif
