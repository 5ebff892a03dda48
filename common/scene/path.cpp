#include "common/scene/path.h"

#include <algorithm>
#include <charconv>

#include "common/base/text.h"
#include "common/scene/value.h"

namespace squall {
namespace {

// Each of these takes one word off the front of `rest`.
std::optional<std::string> TakeQuoted(std::string_view& rest) {
  std::string word;
  for (size_t i = 1; i < rest.size(); ++i) {
    if (rest[i] == rest[0]) {
      rest.remove_prefix(i + 1);
      return word;
    }
    if (rest[i] == '\\' && i + 1 < rest.size()) ++i;
    word += rest[i];
  }
  return std::nullopt;
}

std::optional<std::string> TakeWord(std::string_view& rest) {
  if (rest.starts_with('"') || rest.starts_with('\'')) return TakeQuoted(rest);
  const size_t length = std::min(rest.find_first_of(".[]"), rest.size());
  if (length == 0) return std::nullopt;
  const std::string word(rest.substr(0, length));
  rest.remove_prefix(length);
  return word;
}

std::optional<int> ParseIndex(std::string_view word) {
  int index = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), index);
  if (error != std::errc() || stop != word.data() + word.size() || index < 0) return std::nullopt;
  return index;
}

std::optional<int> ParseComponent(std::string_view word) {
  const size_t found = word.size() == 1 ? std::string_view("xyzXYZ012").find(word[0]) : word.npos;
  if (found == std::string_view::npos) return std::nullopt;
  return static_cast<int>(found % 3);
}

absl::Status AddField(const Descriptor& type, const std::string& word, Path& path) {
  if (const Field* field = FindField(type, word)) {
    path.steps.push_back({.field = field});
    return absl::OkStatus();
  }
  const std::vector<std::string> names = KeyNames(type);
  const bool after_name = !path.steps.empty() && path.steps.back().name && ParseIndex(word);
  return BadInput("{} is not a known key{}; {}", JoinPath(path.text(), word),
                  Suggestion(word, names),
                  after_name ? "put a name with a dot in it in double quotes"
                             : "it can be " + ListChoices(names));
}

absl::Status AddWord(const std::string& word, Path& path) {
  if (path.steps.empty()) return AddField(*v1::Scene::descriptor(), word, path);
  Path::Step& last = path.steps.back();
  if (last.field->is_map()) {
    if (last.name) return AddField(GroupType(*last.field), word, path);
    last.name = word;
    return word.empty() ? BadInput("a name in {} is empty", last.field->name()) : absl::OkStatus();
  }
  if (last.field->is_repeated() && !last.index) {
    last.index = ParseIndex(word);
    if (last.index) return absl::OkStatus();
    return BadInput("{0} is a list; pick an element by number, as in {0}[0]", path.text());
  }
  if (IsGroup(*last.field)) return AddField(GroupType(*last.field), word, path);
  if (HasTrait(*last.field, v1::Param::NAMED_VALUES) && !path.member) {
    path.member = word;
    return absl::OkStatus();
  }
  if (IsVector(*last.field) && !last.index && !path.component) {
    path.component = ParseComponent(word);
    if (path.component.value_or(3) < PartsOf(*last.field)) return absl::OkStatus();
    path.component.reset();
    return BadInput("{} has the parts {}, and no {}", path.text(),
                    PartsOf(*last.field) == 2 ? "x and y" : "x, y and z", word);
  }
  return BadInput("{} is a single value, and has no {}", path.text(), word);
}

}  // namespace

absl::StatusOr<std::vector<std::string>> SplitPath(std::string_view text) {
  std::vector<std::string> words;
  std::string_view rest = Trim(text);
  while (!rest.empty()) {
    const bool bracket = rest.starts_with('[');
    const bool separated = bracket || words.empty() || rest.starts_with('.');
    if (bracket || !words.empty()) rest.remove_prefix(1);
    std::optional<std::string> word = TakeWord(rest);
    if (!separated || !word || (bracket && !rest.starts_with(']'))) {
      return BadInput("{} is not a path; write one like motors.fan.strength", Quote(text));
    }
    if (bracket) rest.remove_prefix(1);
    words.push_back(*std::move(word));
  }
  return words;
}

std::string JoinPath(std::string_view parent, std::string_view name) {
  const bool plain = !name.empty() && name.find_first_of(".[]\"'\\= ") == std::string_view::npos;
  return fmt::format("{}{}{}", parent, parent.empty() ? "" : ".",
                     plain ? std::string(name) : Quote(name));
}

const Field& Subject::field() const {
  return *v1::Scene::descriptor()->FindFieldByNumber(field_number);
}

std::string Subject::path() const {
  return name.empty() ? field().name() : JoinPath(field().name(), name);
}

std::string Path::text() const {
  std::string text;
  for (const Step& step : steps) {
    text = JoinPath(text, step.field->name());
    if (step.name) text = JoinPath(text, *step.name);
    if (step.index) text += fmt::format("[{}]", *step.index);
  }
  if (component) text += {'.', "xyz"[*component]};
  return member ? JoinPath(text, *member) : text;
}

Subject Path::subject() const { return {steps[0].field->number(), steps[0].name.value_or("")}; }

bool Path::Passes(v1::Param::Trait trait) const {
  return std::any_of(steps.begin(), steps.end(),
                     [&](const Step& step) { return HasTrait(*step.field, trait); });
}

bool Path::Contains(const Path& other) const {
  if (steps.size() > other.steps.size()) return false;
  for (size_t i = 0; i < steps.size(); ++i) {
    const Step& ours = steps[i];
    const bool takes_all = i + 1 == steps.size() && !ours.name && !ours.index;
    if (takes_all ? ours.field != other.steps[i].field : ours != other.steps[i]) return false;
  }
  return (!component || component == other.component) && (!member || member == other.member);
}

absl::StatusOr<Path> ParsePath(std::string_view text) {
  ASSIGN_OR_RETURN(const std::vector<std::string> words, SplitPath(text));
  Path path;
  for (const std::string& word : words) RETURN_IF_ERROR(AddWord(word, path));
  return path;
}

}  // namespace squall
