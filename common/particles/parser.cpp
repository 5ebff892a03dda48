#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "common/particles/syntax.h"

namespace squall::particles {
namespace {

constexpr int kDeepestSyntax = 128;

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// 0 if it joins no two values.
int PrecedenceOf(const Token& token) {
  if (token.kind != Token::Kind::kSymbol) return 0;
  if (token.text == "||") return 1;
  if (token.text == "&&") return 2;
  if (IsOneOf(token.text, {"==", "!="})) return 3;
  if (IsOneOf(token.text, {"<", ">", "<=", ">="})) return 4;
  if (IsOneOf(token.text, {"+", "-"})) return 5;
  return IsOneOf(token.text, {"*", "/"}) ? 6 : 0;
}

[[noreturn]] void RefuseDepth(const Place& place) {
  throw Mistake{place, fmt::format("this is nested over {} deep; split it up", kDeepestSyntax)};
}

void Adopt(Syntax& parent, Syntax part) {
  parent.depth = std::max(parent.depth, part.depth + 1);
  if (parent.depth > kDeepestSyntax) RefuseDepth(part.place);
  parent.parts.push_back(std::move(part));
}

class Parser {
 public:
  explicit Parser(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

  Syntax Program() {
    Syntax block = Start(Kind::kBlock, Peek());
    while (Peek().kind != Token::Kind::kEnd) Adopt(block, TopLevel());
    return block;
  }

 private:
  using Kind = Syntax::Kind;

  // Bounds the parser's own recursion. It is not undone by a throw, which ends the parse.
  Syntax Nested(Syntax (Parser::*parse)()) {
    if (++nesting_ > kDeepestSyntax) RefuseDepth(Peek().place);
    Syntax parsed = (this->*parse)();
    --nesting_;
    return parsed;
  }

  static Syntax Start(Kind kind, const Token& token) {
    return {.kind = kind, .place = token.place, .text = token.text, .number = token.number};
  }

  const Token& Peek(size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  const Token& Take() { return tokens_[std::min(next_++, tokens_.size() - 1)]; }
  bool Sees(std::initializer_list<std::string_view> words) const {
    return Peek().kind != Token::Kind::kText && IsOneOf(Peek().text, words);
  }
  bool Takes(std::string_view word) {
    const bool is_next = Sees({word});
    next_ += is_next;
    return is_next;
  }
  bool SeesDeclaration() const {
    return Peek().kind == Token::Kind::kWord && Peek(1).kind == Token::Kind::kWord &&
           Peek(1).place.line == Peek().place.line;
  }

  [[noreturn]] void Expected(std::string_view what) const {
    const bool has_ended = Peek().kind == Token::Kind::kEnd;
    throw Mistake{Peek().place, has_ended ? fmt::format("expected {} before the end", what)
                                          : fmt::format("expected {}, not {}", what, Peek().text)};
  }
  void Need(std::string_view symbol) {
    if (!Takes(symbol)) Expected(symbol);
  }
  // The place to mend is the end of the statement, and not the start of the next line.
  void EndStatement() {
    if (Takes(";") || Peek().kind == Token::Kind::kEnd) return;
    Place place = tokens_[next_ - 1].place;
    if (place.line == Peek().place.line) Expected(";");
    place.column += static_cast<int>(tokens_[next_ - 1].text.size());
    throw Mistake{place, "expected ; at the end of the line"};
  }

  Syntax TypeAndName(Kind kind) {
    if (!SeesDeclaration()) Expected("a type and a name");
    const std::string& type = Take().text;
    Syntax declared = Start(kind, Take());
    declared.type = type;
    return declared;
  }

  Syntax Declaration(Kind kind) {
    Syntax declared = TypeAndName(kind);
    if (Takes("=")) Adopt(declared, Expression());
    if (kind == Kind::kParam && declared.parts.empty()) Expected("= and a value");
    if (kind == Kind::kParam && Takes("[")) {
      for (const char* after : {",", "]"}) {
        Adopt(declared, Expression());
        Need(after);
      }
    }
    if (Sees({","})) throw Mistake{Peek().place, "declare one name at a time"};
    EndStatement();
    return declared;
  }

  Syntax Function() {
    Syntax function = TypeAndName(Kind::kFunction);
    Need("(");
    while (!Takes(")")) {
      if (!function.parts.empty()) Need(",");
      Adopt(function, TypeAndName(Kind::kDeclare));
    }
    if (!Sees({"{"})) Expected("{");
    Adopt(function, Statement());
    return function;
  }

  Syntax TopLevel() {
    const std::string& help = Peek().comment;
    Syntax parsed = Takes("attribute") ? Declaration(Kind::kAttribute)
                    : Takes("param")   ? Declaration(Kind::kParam)
                    : Takes("uniform") ? Declaration(Kind::kUniform)
                    : SeesDeclaration() && Peek(2).text == "(" && !Sees({"return", "else"})
                        ? Function()
                        : Statement();
    parsed.help = help;
    return parsed;
  }

  Syntax Statement() { return Nested(&Parser::AnyStatement); }

  Syntax AnyStatement() {
    if (Sees({"while", "do", "break", "continue", "switch"})) {
      throw Mistake{Peek().place, fmt::format("there is no {}; write if, or a for with a fixed "
                                              "count",
                                              Peek().text)};
    }
    if (Sees({"attribute", "param", "uniform"}))
      throw Mistake{Peek().place, fmt::format("declare each {} outside any braces", Peek().text)};
    if (Sees({"else"})) throw Mistake{Peek().place, "this else has no if"};
    if (Sees({";"})) return Start(Kind::kBlock, Take());
    if (Sees({"{"})) return Block();
    if (Sees({"if"})) return If();
    if (Sees({"for"})) return For();
    if (Sees({"return"})) return Return();
    if (Takes("const") || SeesDeclaration()) return Declaration(Kind::kDeclare);
    Syntax statement = AssignmentOrCall();
    EndStatement();
    return statement;
  }

  Syntax Block() {
    Syntax block = Start(Kind::kBlock, Take());
    while (!Takes("}")) {
      if (Peek().kind == Token::Kind::kEnd) throw Mistake{block.place, "this { is never closed"};
      Adopt(block, Statement());
    }
    return block;
  }

  Syntax If() {
    Syntax choice = Start(Kind::kIf, Take());
    Need("(");
    Adopt(choice, Expression());
    Need(")");
    Adopt(choice, Statement());
    if (Takes("else")) Adopt(choice, Statement());
    return choice;
  }

  Syntax For() {
    Syntax loop = Start(Kind::kFor, Take());
    Need("(");
    Adopt(loop, Declaration(Kind::kDeclare));
    // A counter is a float like any other number.
    if (loop.parts[0].type == "int") loop.parts[0].type = "float";
    Adopt(loop, Expression());
    Need(";");
    Adopt(loop, AssignmentOrCall());
    Need(")");
    Adopt(loop, Statement());
    return loop;
  }

  Syntax Return() {
    Syntax leaving = Start(Kind::kReturn, Take());
    if (!Sees({";"})) Adopt(leaving, Expression());
    EndStatement();
    return leaving;
  }

  Syntax AssignmentOrCall() {
    const Token* step = Sees({"++", "--"}) ? &Take() : nullptr;
    Syntax target = Expression();
    if (step == nullptr && Sees({"++", "--"})) step = &Take();
    if (step == nullptr && !Sees({"=", "+=", "-=", "*=", "/="})) {
      if (target.kind != Kind::kCall) Expected("= or the like");
      return target;
    }
    Syntax assignment = Start(Kind::kAssign, step != nullptr ? *step : Take());
    Adopt(assignment, std::move(target));
    if (step != nullptr) assignment.text[1] = '=';
    Adopt(assignment, step != nullptr
                          ? Syntax{.kind = Kind::kNumber, .place = step->place, .number = 1}
                          : Expression());
    return assignment;
  }

  Syntax Expression() { return Nested(&Parser::Choice); }

  Syntax Choice() {
    Syntax condition = Binary(1);
    if (!Sees({"?"})) return condition;
    Syntax choice = Start(Kind::kChoice, Take());
    Adopt(choice, std::move(condition));
    Adopt(choice, Expression());
    Need(":");
    Adopt(choice, Expression());
    return choice;
  }

  Syntax Binary(int least_precedence) {
    Syntax left = Unary();
    while (PrecedenceOf(Peek()) >= least_precedence) {
      const Token& sign = Take();
      Syntax joined = Start(Kind::kBinary, sign);
      Adopt(joined, std::move(left));
      Adopt(joined, Binary(PrecedenceOf(sign) + 1));
      left = std::move(joined);
    }
    return left;
  }

  Syntax Unary() {
    if (Sees({"-", "+", "!"})) {
      Syntax signed_value = Start(Kind::kUnary, Take());
      Adopt(signed_value, Nested(&Parser::Unary));
      return signed_value;
    }
    Syntax value = Primary();
    while (Takes(".")) {
      if (Peek().kind != Token::Kind::kWord) Expected("the name of a part, such as x");
      Syntax member = Start(Kind::kMember, Take());
      Adopt(member, std::move(value));
      value = std::move(member);
    }
    return value;
  }

  Syntax Primary() {
    if (Peek().kind == Token::Kind::kNumber) return Start(Kind::kNumber, Take());
    if (Peek().kind == Token::Kind::kText) return Start(Kind::kText, Take());
    if (Takes("(")) {
      Syntax inner = Expression();
      Need(")");
      return inner;
    }
    if (Peek().kind != Token::Kind::kWord) Expected("a value");
    Syntax named = Start(Kind::kName, Take());
    if (!Takes("(")) return named;
    named.kind = Kind::kCall;
    while (!Takes(")")) {
      if (!named.parts.empty() && !Takes(",")) Expected(", or )");
      Adopt(named, Expression());
    }
    return named;
  }

  const std::vector<Token> tokens_;
  size_t next_ = 0;
  int nesting_ = 0;
};

}  // namespace

Syntax Parse(std::string_view program, std::string_view source) {
  return Parser(Tokenize(program, source)).Program();
}

}  // namespace squall::particles
