#include "common/frame/codec.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>

#include "common/base/status.h"
#include "common/frame/particle_lists.h"

namespace squall {
namespace {

using Column = std::vector<int32_t>;

constexpr size_t kMostUnpackedBytes = size_t{256} << 20;
constexpr size_t kFirstClothColumn = 34;
constexpr size_t kFirstParticleColumn = kFirstClothColumn + 3;
constexpr size_t kFirstTrampleColumn = kFirstParticleColumn + 22;
constexpr size_t kColumnCount = kFirstTrampleColumn + 4;

// Calls visit(column, step, number) for each number that is rounded.
// Writer and reader share this walk, and so cannot disagree.
template <typename Visit>
void EachRoundedNumber(v1::Frame& frame, float precision, Visit visit) {
  size_t column = 0;
  const auto fixed_list = [&](float step, int columns, std::span<float> numbers) {
    for (int part = 0; part < columns; ++part, ++column) {
      for (size_t i = part; i < numbers.size(); i += columns) visit(column, step, numbers[i]);
    }
  };
  const auto list = [&](float step, int columns, std::span<float> numbers) {
    fixed_list(step * precision, columns, numbers);
  };
  const auto all = [](auto* field) { return std::span(field->mutable_data(), field->size()); };
  const auto vector = [&](float step, v1::Vec3* value) {
    std::array parts = {static_cast<float>(value->x()), static_cast<float>(value->y()),
                        static_cast<float>(value->z())};
    list(step, 3, parts);
    value->set_x(parts[0]);
    value->set_y(parts[1]);
    value->set_z(parts[2]);
  };

  for (v1::Slice& slice : *frame.mutable_slices()) {
    column = 0;
    list(1 / 48.0F, 3, all(slice.mutable_wind()));
  }
  for (v1::InstanceState& instance : *frame.mutable_instances()) {
    column = 3;
    vector(0.001F, instance.mutable_sway());
    v1::BendState& bend = *instance.mutable_bend();
    list(1 / 512.0F, 3, all(bend.mutable_lean()));
    list(1 / 512.0F, 6, all(bend.mutable_noise()));
    list(1 / 512.0F, 3, all(bend.mutable_phases()));
    std::array speed = {bend.speed()}, fade = {bend.fade()};
    list(1 / 32.0F, 1, speed);
    list(1 / 256.0F, 1, fade);
    bend.set_speed(speed[0]);
    bend.set_fade(fade[0]);
    // Zones past the first come and go, so they have columns of their own.
    const std::span<float> zones = all(bend.mutable_zones());
    const size_t first = std::min<size_t>(zones.size(), 4);
    for (size_t i = 0; i < zones.size(); ++i) {
      visit(column + i % 4 + (i < first ? 0 : 4), precision * (i % 4 == 3 ? 1 / 16.0F : 1 / 512.0F),
            zones[i]);
    }
    column += 8;
    // These two only reach a sixtieth of a second back, for motion vectors.
    vector(1 / 2.0F, instance.mutable_sway_velocity());
    list(2, 3, all(bend.mutable_wind()));
  }
  for (v1::ClothState& cloth : *frame.mutable_cloths()) {
    column = kFirstClothColumn;
    list(0.002F, 3, all(cloth.mutable_nodes()));
  }
  // Of these, only positions get coarser with the precision.
  for (v1::EmitterState& emitter : *frame.mutable_emitters()) {
    if (!emitter.has_particles()) continue;
    column = kFirstParticleColumn;
    for (const auto& [numbers, width, step] : ListsOf(*emitter.mutable_particles())) {
      const bool scales = numbers == &emitter.particles().positions();
      fixed_list(scales ? step * precision : step, width, all(numbers));
    }
  }
  if (!frame.has_trample()) return;
  v1::TrampleState& trample = *frame.mutable_trample();
  column = kFirstTrampleColumn;
  for (FloatList* heights : {trample.mutable_held(), trample.mutable_fading(),
                             trample.mutable_previous_held(), trample.mutable_previous_fading()})
    fixed_list(0.001F, 1, all(heights));
}

// A node is told as its difference from where those before it point: the fourth corner of a grid's
// cell, or else its neighbour. `undo` turns such differences back into places.
void RelateClothNodes(const v1::Frame& frame, size_t axis, bool undo, Column& column) {
  size_t first = 0;
  for (const v1::ClothState& cloth : frame.cloths()) {
    const size_t count = std::min((cloth.nodes_size() + 2 - axis) / 3, column.size() - first);
    const size_t row = cloth.columns() > 1 ? cloth.columns() : count;
    const auto at = [&](size_t node) { return static_cast<uint32_t>(column[first + node]); };
    for (size_t taken = 1; taken < count; ++taken) {
      const size_t node = undo ? taken : count - taken;
      const uint32_t guess = node < row        ? at(node - 1)
                             : node % row == 0 ? at(node - row)
                                               : at(node - 1) + at(node - row) - at(node - row - 1);
      column[first + node] = static_cast<int32_t>(undo ? at(node) + guess : at(node) - guess);
    }
    first += count;
  }
}

// A column's guess goes by no frame, by the last, or by a line through the last two.
class Guesser {
 public:
  Guesser(const RoundedFrame& frame, const FrameMemory& memory, size_t column, size_t size) {
    constexpr int64_t kLongestGap = 1 << 12;
    const auto usable = [&](const RoundedFrame* other) {
      return other != nullptr && other->precision == frame.precision &&
             other->columns[column].size() == size;
    };
    if (!usable(memory.last.get())) return;
    last_ = &memory.last->columns[column];
    if (!usable(memory.before_last.get())) return;
    const auto ahead = static_cast<int64_t>(frame.tick - memory.last->tick);
    const auto behind = static_cast<int64_t>(memory.last->tick - memory.before_last->tick);
    if (std::min(ahead, behind) <= 0 || std::max(ahead, behind) > kLongestGap) return;
    before_last_ = &memory.before_last->columns[column];
    reach_ = (ahead << kReachBits) / behind;
  }

  uint32_t highest_order() const { return before_last_ != nullptr ? 2 : last_ != nullptr ? 1 : 0; }
  // It wraps, as the differences do.
  uint32_t Guess(uint32_t order, size_t i) const {
    if (order == 0) return 0;
    const int64_t last = (*last_)[i];
    if (order == 1) return last;
    return last + (((last - (*before_last_)[i]) * reach_ + (1 << (kReachBits - 1))) >> kReachBits);
  }

 private:
  static constexpr int kReachBits = 8;
  const Column* last_ = nullptr;
  const Column* before_last_ = nullptr;
  int64_t reach_ = 0;
};

// Small numbers of either sign become small ones.
uint32_t Fold(uint32_t difference) { return difference << 1 ^ (0 - (difference >> 31)); }
uint32_t Unfold(uint32_t folded) { return folded >> 1 ^ (0 - (folded & 1)); }

uint32_t BestOrder(const Column& column, const Guesser& guesser) {
  std::pair<uint64_t, uint32_t> best(UINT64_MAX, 0);
  for (uint32_t order = 0; order <= guesser.highest_order(); ++order) {
    uint64_t bits = 0;
    for (size_t i = 0; i < column.size(); i += 7) {
      bits += std::bit_width(Fold(column[i] - guesser.Guess(order, i)));
    }
    best = std::min(best, {bits, order});
  }
  return best.second;
}

// Most differences are 0 or 1 either way. Two share a byte, so that zstd can spend less than a bit
// on each; a larger one is this mark, and follows the column in full.
constexpr uint32_t kEscape = 15;

void WriteColumn(const Column& column, const Guesser& guesser,
                 google::protobuf::io::CodedOutputStream& out) {
  const uint32_t order = BestOrder(column, guesser);
  std::string pairs((column.size() + 1) / 2, '\0');
  std::vector<uint32_t> escaped;
  for (size_t i = 0; i < column.size(); ++i) {
    const uint32_t folded = Fold(column[i] - guesser.Guess(order, i));
    pairs[i / 2] = static_cast<char>(pairs[i / 2] | std::min(folded, kEscape) << (i % 2 * 4));
    if (folded >= kEscape) escaped.push_back(folded);
  }
  out.WriteVarint32(column.size());
  out.WriteVarint32(order);
  out.WriteString(pairs);
  for (const uint32_t folded : escaped) out.WriteVarint32(folded);
}

bool ReadColumn(google::protobuf::io::CodedInputStream& in, const FrameMemory& memory,
                RoundedFrame& frame) {
  uint32_t size = 0, order = 0;
  std::string pairs;
  if (!in.ReadVarint32(&size) || !in.ReadVarint32(&order) || size > kMostUnpackedBytes ||
      !in.ReadString(&pairs, static_cast<int>((size + 1) / 2))) {
    return false;
  }
  const Guesser guesser(frame, memory, frame.columns.size(), size);
  if (order > guesser.highest_order()) return false;
  Column& column = frame.columns.emplace_back(size);
  for (size_t i = 0; i < size; ++i) {
    uint32_t folded = static_cast<uint8_t>(pairs[i / 2]) >> (i % 2 * 4) & kEscape;
    if (folded == kEscape && !in.ReadVarint32(&folded)) return false;
    column[i] = static_cast<int32_t>(Unfold(folded) + guesser.Guess(order, i));
  }
  return true;
}

// What `bytes` shares with `known` costs next to nothing.
std::string Squeeze(std::string_view bytes, std::string_view known) {
  constexpr int kWidestWindow = 27;
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                                  ZSTD_freeCCtx);
  const int window = std::bit_width(bytes.size() + known.size());
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 3);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_windowLog, std::clamp(window, 10, kWidestWindow));
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_enableLongDistanceMatching, known.size() > 1 << 20);
  ZSTD_CCtx_refPrefix(context.get(), known.data(), known.size());
  std::string squeezed(ZSTD_compressBound(bytes.size()), '\0');
  squeezed.resize(
      ZSTD_compress2(context.get(), squeezed.data(), squeezed.size(), bytes.data(), bytes.size()));
  return squeezed;
}

// Each column has its own spread of differences, so a long one gets a block and a code of its own.
// Short matches in such noise cost more than they save.
std::string SqueezeColumns(std::span<const std::string> columns) {
  constexpr size_t kWorthACode = 200;
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                                  ZSTD_freeCCtx);
  size_t total = 0;
  for (const std::string& column : columns) total += column.size();
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_minMatch, 7);
  ZSTD_CCtx_setPledgedSrcSize(context.get(), total);
  std::string squeezed(ZSTD_compressBound(total) + 8 * columns.size(), '\0');
  ZSTD_outBuffer out{squeezed.data(), squeezed.size(), 0};
  for (const std::string& column : columns) {
    ZSTD_inBuffer in{column.data(), column.size(), 0};
    const ZSTD_EndDirective then = &column == &columns.back()     ? ZSTD_e_end
                                   : column.size() >= kWorthACode ? ZSTD_e_flush
                                                                  : ZSTD_e_continue;
    ZSTD_compressStream2(context.get(), &out, &in, then);
  }
  squeezed.resize(out.pos);
  return squeezed;
}

absl::Status Unreadable() { return Damaged("a packed frame cannot be read"); }

absl::StatusOr<std::string> Unsqueeze(std::string_view squeezed, std::string_view known) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                                  ZSTD_freeDCtx);
  const uint64_t size = ZSTD_getFrameContentSize(squeezed.data(), squeezed.size());
  if (size > kMostUnpackedBytes) return Unreadable();
  std::string bytes(size, '\0');
  ZSTD_DCtx_refPrefix(context.get(), known.data(), known.size());
  if (ZSTD_decompressDCtx(context.get(), bytes.data(), size, squeezed.data(), squeezed.size()) !=
      size) {
    return Unreadable();
  }
  return bytes;
}

std::string_view LastOutline(const FrameMemory& memory) {
  return memory.last != nullptr ? memory.last->outline : std::string_view();
}

}  // namespace

RoundedFrame RoundFrame(v1::Frame frame, float precision) {
  constexpr float kMostSteps = 1 << 30;
  RoundedFrame rounded{.tick = frame.tick(), .precision = precision};
  rounded.columns.resize(kColumnCount);
  EachRoundedNumber(frame, precision, [&](size_t column, float step, float& number) {
    const float steps = std::clamp(number / step, -kMostSteps, kMostSteps);
    rounded.columns[column].push_back(static_cast<int32_t>(std::lrint(steps)));
    number = 0;
  });
  for (size_t axis = 0; axis < 3; ++axis)
    RelateClothNodes(frame, axis, false, rounded.columns[kFirstClothColumn + axis]);
  rounded.outline = frame.SerializeAsString();
  return rounded;
}

absl::StatusOr<v1::Frame> ExpandFrame(const RoundedFrame& rounded) {
  v1::Frame frame;
  if (!frame.ParseFromString(rounded.outline)) return Unreadable();
  std::array<Column, 3> nodes;
  for (size_t axis = 0; axis < 3; ++axis) {
    RelateClothNodes(frame, axis, true, nodes[axis] = rounded.columns[kFirstClothColumn + axis]);
  }
  std::array<size_t, kColumnCount> taken{};
  EachRoundedNumber(frame, rounded.precision, [&](size_t column, float step, float& number) {
    const bool is_cloth = column >= kFirstClothColumn && column < kFirstParticleColumn;
    const Column& steps = is_cloth ? nodes[column - kFirstClothColumn] : rounded.columns[column];
    const size_t index = taken[column]++;
    if (index < steps.size()) number = static_cast<float>(steps[index]) * step;
  });
  for (size_t column = 0; column < kColumnCount; ++column) {
    if (taken[column] != rounded.columns[column].size()) return Unreadable();
  }
  return frame;
}

v1::PackedFrame PackFrame(const RoundedFrame& frame, const FrameMemory& memory) {
  v1::PackedFrame packed;
  packed.set_tick(frame.tick);
  packed.set_precision(frame.precision);

  // Instances come last, and in most frames their outline is as it was.
  const std::string_view outline = frame.outline, last = LastOutline(memory);
  const size_t kept =
      std::mismatch(outline.rbegin(), outline.rend(), last.rbegin(), last.rend()).first -
      outline.rbegin();
  packed.set_kept_tail(kept);
  packed.set_outline(
      Squeeze(outline.substr(0, outline.size() - kept), last.substr(0, last.size() - kept)));

  std::array<std::string, kColumnCount> columns;
  for (size_t i = 0; i < kColumnCount; ++i) {
    google::protobuf::io::StringOutputStream stream(&columns[i]);
    google::protobuf::io::CodedOutputStream out(&stream);
    WriteColumn(frame.columns[i], Guesser(frame, memory, i, frame.columns[i].size()), out);
  }
  packed.set_numbers(SqueezeColumns(columns));
  return packed;
}

absl::StatusOr<RoundedFrame> UnpackFrame(const v1::PackedFrame& packed, const FrameMemory& memory) {
  const std::string_view last = LastOutline(memory);
  if (packed.kept_tail() > last.size() || !(packed.precision() > 0 && packed.precision() < 1e6F)) {
    return Unreadable();
  }
  RoundedFrame frame{.tick = packed.tick(), .precision = packed.precision()};
  const size_t head = last.size() - packed.kept_tail();
  ASSIGN_OR_RETURN(frame.outline, Unsqueeze(packed.outline(), last.substr(0, head)));
  frame.outline += last.substr(head);

  ASSIGN_OR_RETURN(const std::string numbers, Unsqueeze(packed.numbers(), {}));
  google::protobuf::io::CodedInputStream in(reinterpret_cast<const uint8_t*>(numbers.data()),
                                            static_cast<int>(numbers.size()));
  // An older server has fewer columns.
  while (frame.columns.size() < kColumnCount && !in.ExpectAtEnd()) {
    if (!ReadColumn(in, memory, frame)) return Unreadable();
  }
  frame.columns.resize(kColumnCount);
  return frame;
}

}  // namespace squall
