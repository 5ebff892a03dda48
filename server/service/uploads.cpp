#include "server/service/uploads.h"

#include <fstream>

#include "absl/strings/str_replace.h"
#include "common/assets/model.h"
#include "common/base/status.h"
#include "common/scene/value.h"
#include "pipeline/import/import.h"
#include "server/session/output_file.h"

namespace squall {
namespace {

namespace fs = std::filesystem;

absl::StatusOr<fs::path> PlaceIn(const fs::path& folder, const std::string& name) {
  const fs::path relative(name);
  const auto is_odd = [](const fs::path& step) {
    return step.empty() || step == "." || step == "..";
  };
  if (name.empty() || name.size() > 1024 || name.find('\0') != name.npos ||
      relative.has_root_path() || std::any_of(relative.begin(), relative.end(), is_odd)) {
    return BadInput("{} cannot name an uploaded file; give a relative path with no ..",
                    Quote(name));
  }
  return folder / relative;
}

}  // namespace

absl::Status Uploads::Begin() {
  constexpr int kMostAtOnce = 4;
  if (++under_way_ <= kMostAtOnce) return absl::OkStatus();
  return absl::ResourceExhaustedError("4 uploads are under way; try again shortly");
}

absl::StatusOr<std::string> Uploads::Keep(std::string bytes) {
  constexpr uint64_t kMostKept = uint64_t{4} << 30;
  if (assets_.Find(HashAsset(bytes)) == nullptr) {
    if (kept_bytes_ + bytes.size() > kMostKept) {
      return absl::ResourceExhaustedError(
          "uploads have reached the limit of 4 GiB; restart the server with --resume");
    }
    kept_bytes_ += bytes.size();
  }
  return assets_.Put(std::move(bytes));
}

absl::StatusOr<v1::PutAssetResponse> Uploads::PutAsset(std::string bytes) {
  if (const absl::Status valid = DecodeModel(bytes).status(); !valid.ok()) {
    return BadInput("{}", MessageOf(valid));
  }
  v1::PutAssetResponse response;
  ASSIGN_OR_RETURN(*response.mutable_hash(), Keep(std::move(bytes)));
  return response;
}

absl::StatusOr<v1::ImportModelResponse> Uploads::Import(const std::vector<UploadedFile>& files) {
  if (files.empty()) return BadInput("no file was sent");
  std::error_code error;
  const std::unique_ptr<Temporary> scratch = Temporary::In(fs::temp_directory_path(error));
  const fs::path folder = scratch->path().lexically_normal();
  if (error || !fs::create_directory(folder, error))
    return Unavailable("the server has no temporary folder");
  fs::permissions(folder, fs::perms::owner_all, error);
  for (const UploadedFile& file : files) {
    ASSIGN_OR_RETURN(const fs::path place, PlaceIn(folder, file.name));
    fs::create_directories(place.parent_path(), error);
    std::ofstream out(place, std::ios::binary);
    if (!(out << file.bytes << std::flush))
      return BadInput("the server cannot hold a file called {}", Quote(file.name));
  }
  const absl::StatusOr<ImportedModel> imported = ImportModel(folder / files.front().name, folder);
  if (!imported.ok()) {
    return BadInput(
        "{}", absl::StrReplaceAll(imported.status().message(), {{(folder / "").string(), ""}}));
  }
  v1::ImportModelResponse response;
  response.mutable_warnings()->Assign(imported->warnings.begin(), imported->warnings.end());
  ASSIGN_OR_RETURN(*response.mutable_hash(), Keep(EncodeModel(imported->model).bytes));
  return response;
}

}  // namespace squall
