#include "tools/film.h"

#include "common/base/files.h"
#include "common/base/os.h"
#include "common/base/text.h"

namespace squall {
namespace {

absl::Status RunFfmpeg(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), {"ffmpeg", "-nostdin", "-loglevel", "error"});
  const std::filesystem::path log = folder / "ffmpeg.log";
  absl::StatusOr<ChildProcess> ffmpeg =
      ChildProcess::Start(arguments, {.folder = folder, .error_file = log});
  if (!ffmpeg.ok())
    return Unavailable("a video needs ffmpeg, which is not installed; PNG frames do not");
  ffmpeg->ReadToEnd();
  if (ffmpeg->Wait() == 0) return absl::OkStatus();
  return Unavailable("ffmpeg failed: {}", Trim(ReadFile(log, 1 << 20).value_or("")));
}

}  // namespace

bool Film::IsVideo(const std::filesystem::path& file) {
  const std::string extension = ExtensionOf(file);
  return extension == ".mp4" || extension == ".webm" || extension == ".mov" ||
         extension == ".mkv" || extension == ".gif";
}

absl::StatusOr<Film> Film::Open(const std::filesystem::path& file, bool is_range) {
  if (!IsVideo(file) && ExtensionOf(file) != ".png") {
    return BadInput("{} must end in .png, or for a video in .mp4, .webm, .mov, .mkv or .gif",
                    file.string());
  }
  std::error_code error;
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path(), error);
  Film film(file, is_range);
  if (!error && IsVideo(file)) {
    film.scratch_ = Temporary::In(std::filesystem::absolute(file).parent_path());
    std::filesystem::create_directory(film.scratch_->path(), error);
    if (!error) RETURN_IF_ERROR(RunFfmpeg({"-version"}, film.scratch_->path()));
  }
  if (error) return Unavailable("cannot write {}: {}", file.string(), error.message());
  return film;
}

std::filesystem::path Film::FileOfFrame(int number) const {
  if (scratch_ != nullptr) return scratch_->path() / fmt::format("{}.png", number);
  if (!is_range_) return file_;
  return NumberedFile(file_, number);
}

absl::Status Film::Add(const std::string& png) {
  return WriteFileAtomically(FileOfFrame(frames_++), png);
}

absl::Status Film::Finish(double frames_per_second) {
  if (scratch_ == nullptr) return absl::OkStatus();
  // ffmpeg sees only names of ours, so nothing in the user's can be taken for a pattern or an
  // option.
  const std::string video = "video" + ExtensionOf(file_);
  const std::string filter = video.ends_with(".gif")
                                 ? "split[a][b];[a]palettegen[p];[b][p]paletteuse"
                                 : "pad=ceil(iw/2)*2:ceil(ih/2)*2,format=yuv420p";
  RETURN_IF_ERROR(RunFfmpeg(
      {"-framerate", fmt::format("{}", frames_per_second), "-i", "%d.png", "-vf", filter, video},
      scratch_->path()));
  std::error_code error;
  std::filesystem::rename(scratch_->path() / video, file_, error);
  return error ? Unavailable("cannot write {}: {}", file_.string(), error.message())
               : absl::OkStatus();
}

std::filesystem::path NumberedFile(const std::filesystem::path& file, int number) {
  std::string stem = file.stem().string();
  if (stem.find('#') == std::string::npos) stem += "-####";
  const size_t end = stem.rfind('#') + 1;
  const size_t start = stem.find_last_not_of('#', end - 1) + 1;
  stem.replace(start, end - start, fmt::format("{:0{}}", number, end - start));
  return file.parent_path() / (stem + file.extension().string());
}

}  // namespace squall
