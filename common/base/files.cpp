#include "common/base/files.h"

#include <fstream>

#include "common/base/text.h"

namespace squall {

absl::StatusOr<std::string> ReadFile(const std::filesystem::path& file, size_t max_bytes) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (status.type() == std::filesystem::file_type::not_found) {
    return absl::NotFoundError(fmt::format("{}: no such file", file.string()));
  }
  if (error) return BadInput("{}: {}", file.string(), error.message());
  if (!std::filesystem::is_regular_file(status)) return BadInput("{} is not a file", file.string());
  const uintmax_t size = std::filesystem::file_size(file, error);
  if (!error && size > max_bytes) {
    return BadInput("{} is {}; the limit is {}", file.string(), FormatBytes(size),
                    FormatBytes(max_bytes));
  }
  std::string bytes(error ? 0 : size, '\0');
  std::ifstream stream(file, std::ios::binary);
  if (error || !stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    return BadInput("{} cannot be read", file.string());
  }
  return bytes;
}

std::string ExtensionOf(const std::filesystem::path& file) {
  return ToLower(file.extension().string());
}

}  // namespace squall
