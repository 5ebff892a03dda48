#include "common/bend/fit.h"

#include <glm/geometric.hpp>

namespace squall {

std::optional<double> HeightOf(const v1::Model& model) {
  return model.has_height() ? std::optional(model.height()) : std::nullopt;
}

Transform FitOf(const v1::ModelAsset& asset, std::optional<double> height) {
  constexpr double kStraySizes = 10;
  const ModelBounds bounds = BoundsOf(asset);
  const glm::dvec3 middle = glm::dvec3(bounds.min + bounds.max) * glm::dvec3(0.5, 0, 0.5);
  const bool stray = glm::length(middle) > kStraySizes * glm::length(bounds.size());
  const double scale = MetresPerUnit(asset, height);
  return {stray ? -middle * scale : glm::dvec3(0), glm::dmat3(scale)};
}

Transform ToTransform(const glm::mat4& matrix) { return {matrix[3], glm::dmat3(matrix)}; }

glm::mat4 ToMatrix(const Transform& transform) {
  glm::mat4 matrix(transform.basis);
  matrix[3] = glm::vec4(transform.position, 1);
  return matrix;
}

}  // namespace squall
