// The particle language as text and as a tree. docs/particles.md describes it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace squall::particles {

struct Place {
  std::string_view program;  // "spawn", "update", or a file of the library.
  int line = 1;
  int column = 1;
};

// The compiler's parts throw it, and Compile catches it.
struct Mistake {
  Place place;
  std::string cause;
};

struct Token {
  enum class Kind { kWord, kNumber, kText, kSymbol, kEnd };

  Kind kind = Kind::kEnd;
  std::string text;
  float number = 0;
  Place place;
  std::string comment;  // The lines of // just above it.
};

// The last is the end.
std::vector<Token> Tokenize(std::string_view program, std::string_view source);

struct Syntax {
  enum class Kind {
    kNumber,
    kText,
    kName,
    kCall,    // Arguments.
    kMember,  // What it is part of.
    kUnary,
    kBinary,
    kChoice,  // A condition and two values.
    kBlock,
    kDeclare,    // A first value, or nothing.
    kAssign,     // A target and a value. The text is "=", "+=" and so on.
    kIf,         // A condition, and one or two statements.
    kFor,        // A start, a condition, a step and a body.
    kReturn,     // A value, or nothing.
    kFunction,   // A declaration for each argument, and a body.
    kAttribute,  // A first value, or nothing.
    kParam,      // A value, and perhaps the two ends of its slider.
    kUniform,    // A value that the simulation supplies.
  };

  Kind kind = Kind::kBlock;
  Place place;
  std::string text;  // Its name or operator.
  std::string type;  // Of what it declares.
  std::string help;
  float number = 0;
  std::vector<Syntax> parts;
  int depth = 1;
};

// A block of the program's declarations and statements.
Syntax Parse(std::string_view program, std::string_view source);

}  // namespace squall::particles
