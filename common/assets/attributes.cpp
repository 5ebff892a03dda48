#include "common/assets/attributes.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace squall {
namespace {

std::span<const glm::vec3> VectorsOf(const v1::ModelPart& part, std::string_view name) {
  const v1::VertexAttribute* attribute = FindAttribute(part, name);
  if (attribute == nullptr) return {};
  return {reinterpret_cast<const glm::vec3*>(attribute->data().data()),
          attribute->data().size() / sizeof(glm::vec3)};
}

template <typename Stored>
glm::vec4 LoadVertex(const v1::VertexAttribute& attribute, size_t vertex) {
  const size_t components = attribute.components();
  const char* bytes = attribute.data().data() + vertex * components * sizeof(Stored);
  glm::vec4 value(0, 0, 0, 1);
  for (size_t i = 0; i < components; ++i) {
    Stored stored;
    std::memcpy(&stored, bytes + i * sizeof stored, sizeof stored);
    value[i] = static_cast<float>(stored);
    if (std::is_integral_v<Stored> && attribute.normalized()) {
      value[i] = std::max(value[i] / static_cast<float>(std::numeric_limits<Stored>::max()), -1.0F);
    }
  }
  return value;
}

template <typename Element>
void StoreVertices(v1::ModelPart& part, std::string_view name, v1::VertexAttribute::Type type,
                   std::span<const Element> values) {
  v1::VertexAttribute attribute;
  attribute.set_name(std::string(name));
  attribute.set_type(type);
  attribute.set_components(sizeof(Element) / ComponentBytes(type));
  attribute.set_data(values.data(), values.size_bytes());
  SetAttribute(part, std::move(attribute));
}

}  // namespace

const v1::VertexAttribute* FindAttribute(const v1::ModelPart& part, std::string_view name) {
  for (const v1::VertexAttribute& attribute : part.attributes()) {
    if (attribute.name() == name) return &attribute;
  }
  return nullptr;
}

std::span<const glm::vec3> Positions(const v1::ModelPart& part) {
  return VectorsOf(part, "POSITION");
}

std::span<const glm::vec3> Normals(const v1::ModelPart& part) { return VectorsOf(part, "NORMAL"); }

size_t ComponentBytes(v1::VertexAttribute::Type type) {
  switch (type) {
    case v1::VertexAttribute::INT8:
    case v1::VertexAttribute::UINT8:
      return 1;
    case v1::VertexAttribute::INT16:
    case v1::VertexAttribute::UINT16:
      return 2;
    case v1::VertexAttribute::UINT32:
    case v1::VertexAttribute::FLOAT32:
      break;
  }
  return 4;
}

AttributeView::AttributeView(const v1::VertexAttribute& attribute)
    : attribute_(&attribute),
      size_(attribute.data().size() / (ComponentBytes(attribute.type()) * attribute.components())) {
}

AttributeView::AttributeView(const v1::ModelPart& part, std::string_view name) {
  if (const v1::VertexAttribute* found = FindAttribute(part, name)) *this = AttributeView(*found);
}

glm::vec4 AttributeView::operator[](size_t vertex) const {
  switch (attribute_->type()) {
    case v1::VertexAttribute::INT8:
      return LoadVertex<int8_t>(*attribute_, vertex);
    case v1::VertexAttribute::UINT8:
      return LoadVertex<uint8_t>(*attribute_, vertex);
    case v1::VertexAttribute::INT16:
      return LoadVertex<int16_t>(*attribute_, vertex);
    case v1::VertexAttribute::UINT16:
      return LoadVertex<uint16_t>(*attribute_, vertex);
    case v1::VertexAttribute::UINT32:
      return LoadVertex<uint32_t>(*attribute_, vertex);
    case v1::VertexAttribute::FLOAT32:
      break;
  }
  return LoadVertex<float>(*attribute_, vertex);
}

void SetAttribute(v1::ModelPart& part, v1::VertexAttribute attribute) {
  for (v1::VertexAttribute& existing : *part.mutable_attributes()) {
    if (existing.name() == attribute.name()) {
      existing = std::move(attribute);
      return;
    }
  }
  *part.add_attributes() = std::move(attribute);
}

void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const float> values) {
  StoreVertices(part, name, v1::VertexAttribute::FLOAT32, values);
}

void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec2> values) {
  StoreVertices(part, name, v1::VertexAttribute::FLOAT32, values);
}

void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec3> values) {
  StoreVertices(part, name, v1::VertexAttribute::FLOAT32, values);
}

void SetAttribute(v1::ModelPart& part, std::string_view name, std::span<const glm::vec4> values) {
  StoreVertices(part, name, v1::VertexAttribute::FLOAT32, values);
}

void SetAttribute(v1::ModelPart& part, std::string_view name,
                  std::span<const glm::vec<4, uint16_t>> values) {
  StoreVertices(part, name, v1::VertexAttribute::UINT16, values);
}

void RemoveAttribute(v1::ModelPart& part, std::string_view name) {
  for (int i = 0; i < part.attributes_size(); ++i) {
    if (part.attributes(i).name() == name) {
      part.mutable_attributes()->DeleteSubrange(i, 1);
      return;
    }
  }
}

}  // namespace squall
