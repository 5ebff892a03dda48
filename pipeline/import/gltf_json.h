// Checked reading of a glTF file's JSON. A value of the wrong type or out of range reads as absent,
// and the document remembers the first such fault and where it lies. So a reader takes the fields
// that it needs, and asks for the status before it relies on them.
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/status.h"

namespace squall {

class GltfJson;

// A value that may be absent. Its document must outlive it.
class GltfValue {
 public:
  explicit operator bool() const { return json_ != nullptr; }
  // Such as "meshes[2].primitives[0]".
  const std::string& path() const { return path_; }

  GltfValue operator[](std::string_view key) const;
  GltfValue Extension(std::string_view name) const { return (*this)["extensions"][name]; }
  std::vector<std::string> Keys() const;

  size_t size() const;
  GltfValue At(size_t index) const;
  std::vector<GltfValue> Items() const;

  // The item of the top-level `list` whose index this value is. Absence is a fault.
  GltfValue In(std::string_view list) const;

  // At most 2^32 - 1, so that the product of two fits.
  uint64_t Whole(uint64_t fallback = 0) const;
  double Number(double fallback) const;
  bool Flag() const;
  std::string_view Text() const;
  // Exactly as many as `fallback` has.
  std::vector<double> Numbers(std::vector<double> fallback) const;
  // As JSON text; empty if absent.
  std::string Dump() const;

  // Records a fault here, unless one came before it. Returns the first.
  absl::Status Fail(std::string_view problem) const;

 private:
  friend class GltfJson;
  GltfValue(GltfJson* document, const nlohmann::json* json, std::string path)
      : document_(document), json_(json), path_(std::move(path)) {}
  bool Expect(bool holds, std::string_view type) const;

  GltfJson* document_;
  const nlohmann::json* json_;
  std::string path_;
};

class GltfJson {
 public:
  explicit GltfJson(std::string_view text);
  GltfJson(const GltfJson&) = delete;
  GltfJson& operator=(const GltfJson&) = delete;
  ~GltfJson();

  GltfValue root();
  const absl::Status& status() const { return status_; }

 private:
  friend class GltfValue;
  std::unique_ptr<nlohmann::json> json_;
  absl::Status status_;
};

}  // namespace squall
