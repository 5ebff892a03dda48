# Run by squall_embed: writes FILES into the C++ source OUTPUT.

set(arrays "")
set(entries "")
set(index 0)
foreach(file IN LISTS FILES)
  file(RELATIVE_PATH name ${BASE} ${file})
  file(READ ${file} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND arrays "alignas(4) constexpr char kFile${index}[] = \"${escaped}\";\n")
  string(APPEND entries "    {\"${name}\", {kFile${index}, sizeof(kFile${index}) - 1}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(WRITE ${OUTPUT} "#include \"common/base/embedded.h\"
namespace squall {
namespace {
${arrays}
constexpr EmbeddedFile kFiles[] = {
${entries}};
}
std::span<const EmbeddedFile> ${FUNCTION}() { return kFiles; }
}
")
