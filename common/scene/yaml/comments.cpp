#include "common/scene/yaml/comments.h"

#include <utility>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/text.h"
#include "common/scene/path.h"
#include "common/scene/yaml/document.h"

namespace squall {
namespace {

// A comment in UTF-16 is the one text that the parser does not turn into UTF-8 for us.
std::string AsUtf8Lines(std::string_view text) {
  const bool little = text.starts_with("\xFF\xFE");
  std::string utf8(text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text);
  if (little || text.starts_with("\xFE\xFF")) {
    const auto unit = [&](size_t at) -> uint32_t {
      return static_cast<uint8_t>(text[at + (little ? 1 : 0)]) << 8 |
             static_cast<uint8_t>(text[at + (little ? 0 : 1)]);
    };
    utf8.clear();
    for (size_t at = 2; at + 1 < text.size(); at += 2) {
      uint32_t code = unit(at);
      if (code >> 10 == 0x36 && at + 3 < text.size())
        code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at += 2) & 0x3ff));
      const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      utf8 += static_cast<char>(more == 0 ? code : (0xff80 >> more | code >> 6 * more));
      for (int shift = 6 * (more - 1); shift >= 0; shift -= 6)
        utf8 += static_cast<char>(0x80 | (code >> shift & 0x3f));
    }
  }
  return absl::StrReplaceAll(utf8, {{"\r\n", "\n"}, {"\r", "\n"}});
}

// A "#" starts one after a space, outside quotes. A quote opens only at the start of a value.
size_t FindComment(std::string_view line) {
  char quote = 0;
  char last = ':';
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (quote != 0) {
      const bool escapes = quote == '"' ? c == '\\' : line.substr(i, 2) == "''";
      if (escapes) ++i;
      if (!escapes && c == quote) quote = 0;
    } else if (c == '#' && (i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t')) {
      return i;
    } else if ((c == '"' || c == '\'') &&
               std::string_view(":-[{,").find(last) != std::string_view::npos) {
      quote = c;
    }
    if (c != ' ' && c != '\t') last = c;
  }
  return std::string_view::npos;
}

}  // namespace

SceneComments ReadComments(std::string_view text) {
  const std::string lines = AsUtf8Lines(text);
  if (!IsUtf8(lines)) return {};
  Problems ignored;
  const std::map<int, std::string> path_at = Document(lines, ignored).FirstPathOfEachLine();

  SceneComments comments;
  std::vector<std::string> waiting;
  std::string last_path;
  int number = 0;
  for (const std::string& line : std::vector<std::string>(absl::StrSplit(lines, '\n'))) {
    const size_t start = FindComment(line);
    const std::string comment =
        start == std::string::npos ? "" : std::string(Trim(line.substr(start)));
    const auto found = path_at.find(++number);
    const absl::StatusOr<Path> path = ParsePath(found == path_at.end() ? "" : found->second);
    if (!path.ok() || path->steps.empty()) {
      if (!comment.empty()) waiting.push_back(comment);
      continue;
    }
    if (std::exchange(last_path, path->text()).empty())
      comments.opening = std::exchange(waiting, {});
    if (waiting.empty() && comment.empty()) continue;
    SceneComments::Around& around = comments.by_path[last_path];
    around.above.insert(around.above.end(), waiting.begin(), waiting.end());
    waiting.clear();
    if (!around.beside.empty()) around.above.push_back(around.beside);
    around.beside = comment;
  }
  (last_path.empty() ? comments.opening : comments.closing) = std::move(waiting);
  return comments;
}

}  // namespace squall
