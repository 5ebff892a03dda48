#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace squall {

// Changes ASCII letters only, so the result does not depend on the locale.
std::string ToLower(std::string_view text);

std::string_view Trim(std::string_view text);

bool IsUtf8(std::string_view text);

// "a, b or c".
std::string ListChoices(std::span<const std::string> choices);

// The choice that `word` is most likely a slip for; empty if none is close.
std::string NearestWord(std::string_view word, std::span<const std::string> choices);

// " (did you mean radius?)", or nothing if no choice is close.
std::string Suggestion(std::string_view word, std::span<const std::string> choices);

// "1.5 MiB".
std::string FormatBytes(uint64_t bytes);

}  // namespace squall
