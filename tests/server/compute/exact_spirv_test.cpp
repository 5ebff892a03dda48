#include "server/compute/exact_spirv.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cstring>

#include "server/compute/vulkan_compute.h"
#include "tests/support/support.h"

namespace squall {
namespace {

std::vector<uint32_t> WordsOf(std::string_view bytes) {
  std::vector<uint32_t> words(bytes.size() / 4);
  std::memcpy(words.data(), bytes.data(), 4 * words.size());
  return words;
}

std::vector<uint32_t> CompileStatement(std::string_view statement) {
  const TempFolder folder;
  const auto source = folder.Write("k.comp", fmt::format(R"(#version 460
      layout(local_size_x = 8, local_size_y = 4) in;
      layout(binding = 0) buffer Data {{ vec4 v; float a, b; int i, j; }};
      float Called(float x) {{ return x * a + b; }}
      void main() {{ {}; }})",
                                                         statement));
  const Finished run =
      RunCommand({"glslc", "--target-env=vulkan1.1", "-O0", source.string(), "-o", "-"});
  EXPECT_EQ(run.err, "");
  return WordsOf(run.out);
}

Finished RunSpirvTool(const std::string& tool, const std::vector<uint32_t>& words) {
  const TempFolder folder;
  const std::string_view bytes(reinterpret_cast<const char*>(words.data()), 4 * words.size());
  return RunCommand({tool, folder.Write("k.spv", bytes).string()});
}

int CountOf(std::string_view word, const std::string& text) {
  int count = 0;
  for (size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

TEST(ExactSpirv, EveryBuiltInKernelIsExactAndStaysValid) {
  ASSERT_FALSE(BuiltInKernels().empty());
  for (const EmbeddedFile& file : BuiltInKernels()) {
    const auto exact = MakeExact(WordsOf(file.bytes), true);
    ASSERT_OK(exact) << file.name;
    EXPECT_EQ(RunSpirvTool("spirv-val", exact->words).exit_code, 0) << file.name;
  }
}

TEST(ExactSpirv, MarksEachOperationOnceEvenInCalledFunctions) {
  const auto words = CompileStatement("precise float c = a - b; v = v * Called(c)");
  for (const bool rounding : {false, true}) {
    const ExactSpirv exact = Must(MakeExact(words, rounding));
    const std::string text = RunSpirvTool("spirv-dis", exact.words).out;
    EXPECT_EQ(CountOf("NoContraction", text), 4);
    EXPECT_EQ(CountOf("RoundingModeRTE 32", text), rounding ? 1 : 0);
    EXPECT_EQ(exact.group_size, glm::ivec3(8, 4, 1));
  }
}

TEST(ExactSpirv, RefusesWhatDevicesDoDifferently) {
  for (const char* statement : {"a = a / b", "a = sqrt(b)", "a = dot(v, v)", "a = mix(a, b, v.x)",
                                "a = fma(a, b, v.x)", "i = i % j", "a = mod(a, b)"}) {
    EXPECT_THAT(MakeExact(CompileStatement(statement), false), FailsWith("not exact")) << statement;
  }
  EXPECT_THAT(MakeExact(CompileStatement("a = float(double(a) * b)"), false), FailsWith("64-bit"));
}

RC_GTEST_PROP(ExactSpirvProperty, DamageGivesAnErrorOrAModuleAndNoCrash, (uint32_t word)) {
  std::vector<uint32_t> words = WordsOf(BuiltInKernels().front().bytes);
  words.resize(*rc::gen::inRange<size_t>(1, words.size()));
  words[*rc::gen::inRange<size_t>(0, words.size())] = word;
  const auto exact = MakeExact(words, true);
  if (absl::IsInvalidArgument(exact.status())) return;
  RC_ASSERT(exact.value().words.size() > words.size());
}

}  // namespace
}  // namespace squall
