// The widget for one value of the scene. The schema picks it, so none is known by name.
#pragma once

#include <optional>
#include <string>

#include "common/scene/schema.h"
#include "common/scene/value.h"
#include "squall/v1/service.pb.h"

namespace squall::ui {

struct ParamView {
  const Field& field;
  // Names the widget, and is the value's own path.
  const std::string& path;
  // What is in force. Null if it is unset.
  const Value& value;
  // A bit for each of x, y and z, or the lowest for a plain value, where the selection disagrees.
  unsigned mixed = 0;
  // The entity's kind, for its presets. Null outside an entity.
  const Section* section = nullptr;
  const v1::SceneView& scene;
};

struct ParamInput {
  Value value;         // Null to unset it.
  std::string suffix;  // ".x" for a part of a vector.
  bool dragged = false;
  bool browse = false;  // A file is wanted, and `value` means nothing.
};

class ParamField {
 public:
  // One widget, `width` wide.
  std::optional<ParamInput> Draw(const ParamView& param, float width);

 private:
  std::optional<ParamInput> DrawText(const ParamView& param, float width);
  std::optional<ParamInput> DrawChoice(const ParamView& param, float width);

  // The text field that has the keyboard.
  std::string draft_path_;
  std::string draft_;
  std::string filter_;
};

// A swatch that opens a picker.
std::optional<ParamInput> DrawColor(const std::string& path, const Value& value, float width);

// What a tip says of a field: its help, range and default.
std::string DescribeParam(const Field& field);

}  // namespace squall::ui
