// Turns values into the schema's fields, checking each against its Param. Files and edits share it.
#pragma once

#include <string>

#include "common/scene/problems.h"
#include "common/scene/schema.h"
#include "common/scene/value.h"

namespace squall {

class Binder {
 public:
  // Only an edit may give DERIVED fields.
  enum class Source { kFile, kEdit };

  Binder(Source source, Problems& problems) : source_(source), problems_(problems) {}

  // Each replaces what is there. What is wrong is reported under `path`, and left out.
  void BindGroup(const Value& value, const std::string& path, Message& group);
  void BindField(const Value& value, const std::string& path, const Field& field, Message& parent);
  void BindEntity(const Value& value, const Section& section, const std::string& name,
                  v1::Scene& scene);

 private:
  void BindSection(const Value& value, const Section& section, v1::Scene& scene);
  void BindList(const Value& value, const std::string& path, const Field& field, Message& parent);
  void BindSingle(const Value& value, const std::string& path, const Field& field, Message& parent);
  void ReportUnknownKey(const std::string& path, const std::string& key, const Descriptor& type);

  Source source_;
  Problems& problems_;
};

}  // namespace squall
