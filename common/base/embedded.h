#pragma once

#include <span>
#include <string_view>

namespace squall {

// A file that the build put into the program (cmake/Embed.cmake). `bytes` is aligned to 4.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

// The bytes of the file called `name`; empty if there is none.
inline std::string_view FindEmbedded(std::span<const EmbeddedFile> files, std::string_view name) {
  for (const EmbeddedFile& file : files) {
    if (file.name == name) return file.bytes;
  }
  return {};
}

}  // namespace squall
