#include "client/render/cloth_outline.h"

#include "common/frame/cloth_nodes.h"

namespace squall::render {
namespace {

const Pen kPinPen{{255, 255, 255, 255}, 2.5F};
const Pen kColliderPen{{120, 235, 255, 255}, 1.25F};
const Pen kLimitPen{{255, 214, 110, 150}, 1};
const Pen kPlanePen{{130, 255, 150, 220}, 1};
const std::array<Pen, 3> kSpringPens = {Pen{{255, 255, 255, 255}, 1}, Pen{{90, 200, 255, 200}, 1},
                                        Pen{{255, 190, 60, 200}, 1}};
const std::array<Pen, 2> kAnchorPens = {Pen{{255, 214, 110, 170}, 1}, Pen{{90, 200, 255, 170}, 1}};

Pen PenOfSet(size_t set) {
  const glm::vec3 turns = glm::vec3(0, 1, 2) / 3.0F + 0.382F * static_cast<float>(set);
  return {{glm::u8vec3(160.0F + 95.0F * glm::cos(6.2832F * turns)), 255}, 1.5F};
}

// As the eye sees it.
void AddDisc(const glm::dvec3& centre, double radius, const Pen& pen, LineList& lines) {
  const glm::dmat3 facing = AxesOf({.position = lines.eye(), .target = centre});
  lines.AddArc(centre, facing[0] * radius, facing[1] * radius, pen);
}

class ClothDrawer {
 public:
  ClothDrawer(const v1::ClothState& cloth, const ClothPattern& pattern, LineList& lines)
      : cloth_(cloth),
        pattern_(pattern),
        lines_(lines),
        origin_(ToVector(cloth.placement().position())) {}

  void AddPins() const {
    for (const uint32_t pin : pattern_.pins) {
      const double size = 3 * lines_.MetresPerPixelAt(Place(pin));
      lines_.Add(Place(pin) - glm::dvec3(0, size, 0), Place(pin) + glm::dvec3(0, size, 0), kPinPen);
    }
  }

  // A bend is a tick at its middle node, along its line.
  void AddSprings(bool by_set) const {
    for (size_t set = 0; set < pattern_.sets.size(); ++set) {
      const auto& [kind, springs] = pattern_.sets[set];
      const Pen pen = by_set ? PenOfSet(set) : kSpringPens[static_cast<int>(kind)];
      for (const auto& [ends, rest, middle, along] : springs) {
        if (middle == kNoNode) {
          lines_.Add(Place(ends[0]), Place(ends[1]), pen);
        } else {
          const glm::dvec3 tick = (Place(ends[1]) - Place(ends[0])) * 0.08;
          lines_.Add(Place(middle) - tick, Place(middle) + tick, {pen.color, 2.5F});
        }
      }
    }
  }

  void AddAnchors() const {
    for (uint32_t node = 0; node < pattern_.size(); ++node) {
      for (int i = 0; i < 2; ++i) {
        const uint32_t pin = pattern_.nodes[node].anchors[i];
        if (pin != kNoNode && pin != node) lines_.Add(Place(node), Place(pin), kAnchorPens[i]);
      }
    }
  }

  // Spheres overlap so much that only some are drawn.
  void AddLimits() const {
    constexpr int kNumbers = 8, kMostSpheres = 24;
    constexpr double kLargestSphere = 1e4;
    const int nodes = std::min(cloth_.limits_size() / kNumbers, static_cast<int>(pattern_.size()));
    for (int node = 0; node < nodes; ++node) {
      const float* const limit = &cloth_.limits().Get(node * kNumbers);
      const glm::dvec3 centre = origin_ + glm::dvec3(limit[0], limit[1], limit[2]),
                       normal(limit[4], limit[5], limit[6]);
      if (limit[3] > 0 && limit[3] < kLargestSphere) {
        lines_.Add(centre, Place(node), kLimitPen);
        if (node % (nodes / kMostSpheres | 1) == 0) AddDisc(centre, limit[3], kLimitPen, lines_);
      }
      const glm::dvec3 foot = centre - normal * double{limit[7]};
      if (normal != glm::dvec3(0))
        lines_.Add(foot, foot + normal * (pattern_.spacing / 2.0), kPlanePen);
    }
  }

 private:
  glm::dvec3 Place(uint32_t node) const { return origin_ + glm::dvec3(NodesIn(cloth_)[node]); }

  const v1::ClothState& cloth_;
  const ClothPattern& pattern_;
  LineList& lines_;
  glm::dvec3 origin_;
};

}  // namespace

void OutlineCloth(const v1::ClothState& cloth, const ClothPattern& pattern, ClothView view,
                  LineList& lines) {
  const ClothDrawer drawer(cloth, pattern, lines);
  if (view == ClothView::kSprings || view == ClothView::kSets)
    drawer.AddSprings(view == ClothView::kSets);
  if (view == ClothView::kAnchors) drawer.AddAnchors();
  if (view == ClothView::kLimits) drawer.AddLimits();
  drawer.AddPins();
}

void OutlineCollider(const v1::ColliderState& collider, LineList& lines) {
  if (collider.has_ellipsoid()) {
    const Transform shape = ToTransform(collider.ellipsoid());
    for (int axis = 0; axis < 3; ++axis)
      lines.AddArc(shape.position, shape.basis[axis], shape.basis[(axis + 1) % 3], kColliderPen);
    return;
  }
  const glm::dvec3 start = ToVector(collider.start()), end = ToVector(collider.end());
  AddDisc(start, collider.start_radius(), kColliderPen, lines);
  if (start == end) return;
  AddDisc(end, collider.end_radius(), kColliderPen, lines);
  const glm::dvec3 side = Normalized(glm::cross(end - start, start - lines.eye()));
  for (const double sign : {-1.0, 1.0}) {
    lines.Add(start + side * (sign * collider.start_radius()),
              end + side * (sign * collider.end_radius()), kColliderPen);
  }
}

}  // namespace squall::render
