#include <absl/strings/ascii.h>
#include <absl/strings/charconv.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/particles/syntax.h"

namespace squall::particles {
namespace {

class Lexer {
 public:
  Lexer(std::string_view program, std::string_view source) : rest_(source), place_{program} {}

  Token Next() {
    Token token{.comment = SkipGap()};
    token.place = place_;
    if (rest_.empty()) return token;
    if (absl::ascii_isalpha(At(0)) || At(0) == '_') {
      token.kind = Token::Kind::kWord;
      token.text = Take(WordLength(0));
    } else if (absl::ascii_isdigit(At(0)) || (At(0) == '.' && absl::ascii_isdigit(At(1)))) {
      ReadNumber(token);
    } else if (At(0) == '"') {
      const size_t end = rest_.find_first_of("\"\n", 1);
      if (end == rest_.npos || At(end) != '"') throw Mistake{place_, "this \" is never closed"};
      token.kind = Token::Kind::kText;
      token.text = Take(end + 1).substr(1, end - 1);
    } else {
      token.kind = Token::Kind::kSymbol;
      token.text = Take(SymbolLength());
    }
    return token;
  }

 private:
  unsigned char At(size_t index) const { return index < rest_.size() ? rest_[index] : 0; }

  size_t WordLength(size_t length) const {
    while (absl::ascii_isalnum(At(length)) || At(length) == '_') ++length;
    return length;
  }

  std::string_view Take(size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    for (const char letter : taken) {
      // Columns count characters, and not the later bytes of UTF-8.
      place_.column = letter == '\n' ? 1 : place_.column + ((letter & 0xc0) != 0x80);
      place_.line += letter == '\n';
    }
    return taken;
  }

  std::string SkipGap() {
    std::string comment;
    while (true) {
      if (rest_.starts_with("//")) {
        const std::string_view line = Take(rest_.find('\n')).substr(2);
        comment += line.substr(comment.empty() && line.starts_with(' ') ? 1 : 0);
        Take(1);
      } else if (rest_.starts_with("/*")) {
        const size_t end = rest_.find("*/", 2);
        if (end == rest_.npos) throw Mistake{place_, "this comment is never closed"};
        Take(end + 2);
      } else if (absl::ascii_isspace(At(0))) {
        if (Take(1) == "\n") comment.clear();
      } else {
        return comment;
      }
    }
  }

  void ReadNumber(Token& token) {
    const auto [end, error] =
        absl::from_chars(rest_.data(), rest_.data() + rest_.size(), token.number);
    const size_t digits = end - rest_.data();
    token.kind = Token::Kind::kNumber;
    token.text = Take(WordLength(digits));
    if (token.text.size() > digits && token.text.substr(digits) != "f")
      throw Mistake{token.place, fmt::format("{} is not a number", token.text)};
    if (token.number > 1e18F)
      throw Mistake{token.place, fmt::format("{} is over 1e18, the largest number", token.text)};
  }

  size_t SymbolLength() const {
    for (const char* pair :
         {"+=", "-=", "*=", "/=", "++", "--", "==", "!=", "<=", ">=", "&&", "||"}) {
      if (rest_.starts_with(pair)) return 2;
    }
    if (std::string_view("+-*/=<>!?:;,.(){}[]").find(rest_[0]) != rest_.npos) return 1;
    if (At(0) == '%') throw Mistake{place_, "there is no %; write mod(a, b)"};
    if (At(0) == '^') throw Mistake{place_, "there is no ^; write pow(a, b)"};
    throw Mistake{place_,
                  fmt::format("{} has no meaning here",
                              absl::ascii_isgraph(At(0)) ? rest_.substr(0, 1) : "this character")};
  }

  std::string_view rest_;
  Place place_;
};

}  // namespace

std::vector<Token> Tokenize(std::string_view program, std::string_view source) {
  constexpr size_t kMostBytes = 64 << 10;
  if (source.size() > kMostBytes) throw Mistake{{program}, "a program has at most 64 KiB"};
  Lexer lexer(program, source);
  std::vector<Token> tokens;
  do {
    tokens.push_back(lexer.Next());
  } while (tokens.back().kind != Token::Kind::kEnd);
  return tokens;
}

}  // namespace squall::particles
