// Finds the files that a model names. The names were written on another machine, so they may have
// backslashes, the wrong letter case, or leading folders that exist only there.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace squall {

struct ModelFile {
  std::filesystem::path path;
  // If it is not empty, nothing outside this folder is looked at.
  std::filesystem::path fence;
};

// Tries `written` from the model's folder, and then less and less of it, down to the bare name.
std::optional<std::filesystem::path> FindBesideModel(const ModelFile& model_file,
                                                     std::string_view written);

// Also looks in the folders where textures are usually kept, and for a PNG, JPEG or TGA of the
// same name.
std::optional<std::filesystem::path> FindTexture(const ModelFile& model_file,
                                                 std::string_view written);

// Without its folders.
std::string_view FileNameIn(std::string_view written);

}  // namespace squall
