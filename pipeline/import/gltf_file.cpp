#include "pipeline/import/gltf_file.h"

#include <absl/strings/escaping.h>
#include <meshoptimizer.h>

#include <charconv>
#include <cstring>

#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/text.h"
#include "pipeline/import/find_file.h"
#include "pipeline/import/textures.h"

namespace squall {
namespace {

struct GlbChunks {
  std::string_view json;
  std::string_view binary;
};

uint32_t WordAt(std::string_view bytes, size_t at) {
  uint32_t word = 0;
  std::memcpy(&word, bytes.data() + at, sizeof word);
  return word;
}

absl::StatusOr<GlbChunks> SplitGlb(std::string_view bytes) {
  constexpr size_t kHeader = 12;
  constexpr size_t kChunkHeader = 8;
  if (bytes.size() < kHeader + kChunkHeader) return BadInput("the file is truncated");
  if (WordAt(bytes, 4) != 2) {
    return BadInput("this is glTF {}; export it as glTF 2", WordAt(bytes, 4));
  }
  if (WordAt(bytes, 8) > bytes.size()) {
    return BadInput("the file is truncated: it has {} of its {} bytes", bytes.size(),
                    WordAt(bytes, 8));
  }
  bytes = bytes.substr(0, WordAt(bytes, 8));
  GlbChunks chunks;
  for (size_t at = kHeader; at + kChunkHeader <= bytes.size();) {
    const size_t length = WordAt(bytes, at);
    const std::string_view type = bytes.substr(at + 4, 4);
    const std::string_view content = bytes.substr(at + kChunkHeader, length);
    if (content.size() < length) return BadInput("the file is truncated: a chunk stops early");
    if (type == "JSON" && chunks.json.empty()) chunks.json = content;
    if (type.starts_with("BIN") && chunks.binary.empty()) chunks.binary = content;
    at += kChunkHeader + length;
  }
  return chunks;
}

std::string UndoPercentEscapes(std::string_view uri) {
  std::string text;
  for (size_t i = 0; i < uri.size(); ++i) {
    uint8_t byte = 0;
    const char* digits = uri.data() + i + 1;
    if (uri[i] == '%' && i + 2 < uri.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      text += static_cast<char>(byte);
      i += 2;
    } else {
      text += uri[i];
    }
  }
  return text;
}

absl::StatusOr<std::string> ReadBufferFile(const ModelFile& model_file, std::string_view written) {
  const std::optional<std::filesystem::path> found = FindBesideModel(model_file, written);
  if (!found)
    return absl::NotFoundError(fmt::format("{} is missing; put it beside the model", written));
  return ReadFile(*found, kMaxAssetBytes);
}

absl::StatusOr<std::string> ReadUri(const ModelFile& model_file, std::string_view uri,
                                    decltype(&ReadBufferFile) read_file) {
  if (uri.starts_with("data:")) {
    const std::string_view encoded = uri.substr(uri.find(',') + 1);
    std::string bytes;
    if (absl::Base64Unescape({encoded.data(), encoded.size()}, &bytes)) return bytes;
    return BadInput("its embedded data is not base64");
  }
  absl::StatusOr<std::string> bytes = read_file(model_file, UndoPercentEscapes(uri));
  // Some exporters do not escape a name that has a percent sign.
  if (absl::IsNotFound(bytes.status()) && uri.find('%') != std::string_view::npos) {
    bytes = read_file(model_file, uri);
  }
  if (absl::IsNotFound(bytes.status()) && uri.find("://") != std::string_view::npos &&
      !uri.starts_with("file:")) {
    return BadInput("{} is a URL, and URLs are not fetched; put the file beside the model", uri);
  }
  return bytes;
}

// The library asserts on these rather than failing.
bool MeshoptAccepts(std::string_view mode, std::string_view filter, size_t count, size_t stride) {
  const bool unfiltered = filter.empty() || filter == "NONE";
  if (mode == "ATTRIBUTES") {
    return stride > 0 && stride <= 256 && stride % 4 == 0 &&
           (unfiltered || filter == "EXPONENTIAL" || (filter == "OCTAHEDRAL" && stride <= 8) ||
            (filter == "QUATERNION" && stride == 8));
  }
  return unfiltered && (stride == 2 || stride == 4) &&
         (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0));
}

}  // namespace

absl::StatusOr<GltfFile> GltfFile::Open(ModelFile file, std::string_view bytes) {
  GlbChunks chunks{.json = bytes};
  if (bytes.starts_with("glTF")) {
    ASSIGN_OR_RETURN(chunks, SplitGlb(bytes));
  }
  GltfFile opened;
  opened.file_ = std::move(file);
  opened.json_ = std::make_unique<GltfJson>(chunks.json);
  opened.binary_chunk_ = chunks.binary;
  const std::string_view version = opened.root()["asset"]["version"].Text();
  RETURN_IF_ERROR(opened.status());
  if (version.empty()) return BadInput("this is not glTF: it has no asset.version");
  if (!version.starts_with('2')) return BadInput("this is glTF {}; export it as glTF 2", version);
  return opened;
}

absl::Status GltfFile::Spend(uint64_t bytes) {
  // Room for the largest model as stored, as unpacked and as decoded.
  constexpr uint64_t kBudget = 3 * kMaxAssetBytes;
  spent_bytes_ += bytes;
  if (bytes <= kMaxAssetBytes && spent_bytes_ <= kBudget) return absl::OkStatus();
  return root().Fail(fmt::format("unpacks to more than a model's {}", FormatBytes(kMaxAssetBytes)));
}

absl::StatusOr<std::string_view> GltfFile::Buffer(const GltfValue& reference) {
  const GltfValue buffer = reference.In("buffers");
  const std::string_view uri = buffer["uri"].Text();
  const uint64_t length = buffer["byteLength"].Whole();
  RETURN_IF_ERROR(status());
  if (!uri.empty() && !loaded_.contains(buffer.path())) {
    absl::StatusOr<std::string> read = ReadUri(file_, uri, ReadBufferFile);
    if (!read.ok()) return buffer.Fail("cannot be read: " + MessageOf(read.status()));
    RETURN_IF_ERROR(Spend(read->size()));
    loaded_[buffer.path()] = *std::move(read);
  }
  const std::string_view bytes = uri.empty() ? binary_chunk_ : loaded_[buffer.path()];
  if (bytes.size() < length) {
    return buffer.Fail(
        fmt::format("is truncated: it has {} of its {} bytes", bytes.size(), length));
  }
  return bytes;
}

absl::StatusOr<std::string_view> GltfFile::Slice(const GltfValue& view) {
  const uint64_t offset = view["byteOffset"].Whole();
  const uint64_t length = view["byteLength"].Whole();
  ASSIGN_OR_RETURN(const std::string_view buffer, Buffer(view["buffer"]));
  if (offset + length > buffer.size()) {
    return view.Fail(fmt::format("is out of range: it ends at byte {} of a buffer of {}",
                                 offset + length, buffer.size()));
  }
  return buffer.substr(offset, length);
}

absl::StatusOr<std::string> GltfFile::UnpackMeshopt(const GltfValue& packing) {
  const size_t count = packing["count"].Whole();
  const size_t stride = packing["byteStride"].Whole();
  const std::string_view mode = packing["mode"].Text();
  const std::string_view filter = packing["filter"].Text();
  ASSIGN_OR_RETURN(const std::string_view packed, Slice(packing));
  if (!MeshoptAccepts(mode, filter, count, stride)) {
    return packing.Fail("has a mode, filter, count and stride that do not go together");
  }
  RETURN_IF_ERROR(Spend(count * stride));
  std::string bytes(count * stride, '\0');
  using Decoder = int (*)(void*, size_t, size_t, const uint8_t*, size_t);
  const auto decode = mode == "ATTRIBUTES"  ? meshopt_decodeVertexBuffer
                      : mode == "TRIANGLES" ? Decoder{meshopt_decodeIndexBuffer}
                                            : Decoder{meshopt_decodeIndexSequence};
  if (decode(bytes.data(), count, stride, reinterpret_cast<const uint8_t*>(packed.data()),
             packed.size()) != 0) {
    return packing.Fail("is truncated or damaged");
  }
  if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(bytes.data(), count, stride);
  if (filter == "QUATERNION") meshopt_decodeFilterQuat(bytes.data(), count, stride);
  if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(bytes.data(), count, stride);
  return bytes;
}

absl::StatusOr<std::string_view> GltfFile::View(const GltfValue& reference) {
  const GltfValue view = reference.In("bufferViews");
  const GltfValue packing = view.Extension("EXT_meshopt_compression");
  if (!packing) return Slice(view);
  if (!loaded_.contains(view.path())) {
    ASSIGN_OR_RETURN(std::string unpacked, UnpackMeshopt(packing));
    loaded_[view.path()] = std::move(unpacked);
  }
  return std::string_view(loaded_[view.path()]);
}

absl::StatusOr<std::string> GltfFile::ImageFile(const GltfValue& image) {
  if (image["uri"]) return ReadUri(file_, image["uri"].Text(), ReadTextureFile);
  ASSIGN_OR_RETURN(const std::string_view bytes, View(image["bufferView"]));
  return std::string(bytes);
}

std::string GltfImageLabel(const GltfValue& image) {
  const std::string_view uri = image["uri"].Text();
  if (!uri.empty() && !uri.starts_with("data:")) return UndoPercentEscapes(uri);
  return image["name"] ? std::string(image["name"].Text()) : image.path();
}

}  // namespace squall
