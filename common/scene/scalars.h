// The leaves of a scene: numbers, flags, words, text and vectors, as people write them.
#pragma once

#include <string>

#include "common/base/status.h"
#include "common/scene/schema.h"
#include "common/scene/value.h"

namespace squall {

// Sets the field, or adds to it if it is a list. A refusal says what is allowed: "it must be ...".
absl::Status StoreScalar(const Value& value, const Field& field, Message& parent);

// The field's value; for a list, that of one element.
Value LoadScalar(const Message& parent, const Field& field, int index = 0);

// A value as a message shows it, cut short if it is long.
std::string DescribeValue(const Value& value);

}  // namespace squall
