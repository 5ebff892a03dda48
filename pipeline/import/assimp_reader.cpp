#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <deque>
#include <glm/gtc/type_ptr.hpp>
#include <map>

#include "common/assets/attributes.h"
#include "common/assets/limits.h"
#include "common/base/files.h"
#include "common/base/text.h"
#include "pipeline/import/assimp_materials.h"
#include "pipeline/import/find_file.h"
#include "pipeline/import/part_geometry.h"
#include "pipeline/import/readers.h"

namespace squall {
namespace {

// Gives assimp the model from memory, and finds an OBJ's material library as textures are found.
class ModelFiles : public Assimp::IOSystem {
 public:
  ModelFiles(ModelFile file, std::string_view bytes, ModelBuilder& builder)
      : file_(std::move(file)), bytes_(bytes), builder_(builder) {}

  bool Exists(const char* name) const override { return FindBesideModel(file_, name).has_value(); }
  char getOsSeparator() const override { return '/'; }
  void Close(Assimp::IOStream* stream) override { delete stream; }

  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    std::string_view bytes = bytes_;
    if (name != file_.path.filename()) {
      const std::optional<std::filesystem::path> found = FindBesideModel(file_, name);
      absl::StatusOr<std::string> read =
          found ? ReadFile(*found, kMaxAssetBytes) : absl::NotFoundError("");
      if (!read.ok()) {
        if (missing_.empty()) missing_ = NameAsUtf8(FileNameIn(name));
        return nullptr;
      }
      bytes = libraries_.emplace_back(*std::move(read));
    }
    if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
    return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  }

  // Assimp tries several names for a library, so one that fails does not yet mean that it is lost.
  void WarnIfLibraryIsMissing() {
    if (missing_.empty() || !libraries_.empty()) return;
    builder_.Warn(
        fmt::format("material library \"{}\" is missing; put it beside the model", missing_));
  }

 private:
  ModelFile file_;
  std::string_view bytes_;
  ModelBuilder& builder_;
  std::deque<std::string> libraries_;
  std::string missing_;
};

glm::dmat4 MatrixFrom(const aiMatrix4x4& rows) { return glm::transpose(glm::make_mat4(&rows.a1)); }

// Turns the axes that an FBX file declares into ours.
glm::dmat4 AxesOf(const aiScene& scene) {
  glm::dmat4 to_ours(0);
  to_ours[3][3] = 1;
  for (int ours = 0; const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    int32_t axis = -1;
    int32_t sign = 1;
    if (scene.mMetaData == nullptr || !scene.mMetaData->Get(name, axis) || axis < 0 || axis > 2) {
      return glm::dmat4(1);
    }
    scene.mMetaData->Get(name + "Sign", sign);
    to_ours[axis][ours++] = sign < 0 ? -1 : 1;
  }
  return glm::determinant(to_ours) == 0 ? glm::dmat4(1) : to_ours;
}

std::optional<double> CentimetresPerUnit(const aiScene& scene) {
  if (scene.mMetaData == nullptr) return std::nullopt;
  if (float unit = 0; scene.mMetaData->Get("UnitScaleFactor", unit) && unit > 0) return unit;
  if (double unit = 0; scene.mMetaData->Get("UnitScaleFactor", unit) && unit > 0) return unit;
  return std::nullopt;
}

template <typename Vector, typename Source, typename Convert>
void CopyAttribute(v1::ModelPart& part, std::string_view name, const Source* values, size_t count,
                   Convert convert) {
  if (values == nullptr) return;
  std::vector<Vector> converted(count);
  std::transform(values, values + count, converted.begin(), convert);
  SetAttribute(part, name, converted);
}

void CopyAttributes(const aiMesh& mesh, v1::ModelPart& part) {
  const size_t count = mesh.mNumVertices;
  const auto vector = [](const aiVector3D& v) { return glm::vec3(v.x, v.y, v.z); };
  CopyAttribute<glm::vec3>(part, "POSITION", mesh.mVertices, count, vector);
  CopyAttribute<glm::vec3>(part, "NORMAL", mesh.mNormals, count, vector);
  for (int set = 0; set < AI_MAX_NUMBER_OF_TEXTURECOORDS; ++set) {
    CopyAttribute<glm::vec2>(part, fmt::format("TEXCOORD_{}", set), mesh.mTextureCoords[set], count,
                             [](const aiVector3D& uv) { return glm::vec2(uv.x, 1 - uv.y); });
  }
  for (int set = 0; set < AI_MAX_NUMBER_OF_COLOR_SETS; ++set) {
    CopyAttribute<glm::vec4>(part, fmt::format("COLOR_{}", set), mesh.mColors[set], count,
                             [](const aiColor4D& c) { return glm::vec4(c.r, c.g, c.b, c.a); });
  }
}

// Keeps each vertex's four heaviest bones. A vertex with none goes to the joint after the last
// bone, which is the mesh's own node.
void CopyWeights(const aiMesh& mesh, v1::ModelPart& part) {
  std::vector<glm::vec<4, uint16_t>> joints(mesh.mNumVertices, glm::vec<4, uint16_t>(0));
  std::vector<glm::vec4> weights(mesh.mNumVertices, glm::vec4(0));
  for (unsigned bone = 0; bone < mesh.mNumBones; ++bone) {
    for (const aiVertexWeight& weight :
         std::span(mesh.mBones[bone]->mWeights, mesh.mBones[bone]->mNumWeights)) {
      if (weight.mVertexId >= mesh.mNumVertices) continue;
      float* four = glm::value_ptr(weights[weight.mVertexId]);
      float* lightest = std::min_element(four, four + 4);
      if (weight.mWeight <= *lightest) continue;
      *lightest = weight.mWeight;
      joints[weight.mVertexId][lightest - four] = bone;
    }
  }
  for (size_t i = 0; i < weights.size(); ++i) {
    const float total = weights[i].x + weights[i].y + weights[i].z + weights[i].w;
    weights[i] = total > 0 ? weights[i] / total : glm::vec4(1, 0, 0, 0);
    if (total <= 0) joints[i].x = mesh.mNumBones;
  }
  SetAttribute(part, "JOINTS_0", joints);
  SetAttribute(part, "WEIGHTS_0", weights);
}

// Assimp has sorted the faces, so that all of a mesh's have the same number of corners.
absl::StatusOr<SourcePart> PartFrom(const aiMesh& mesh) {
  SourcePart source;
  v1::ModelPart& part = source.part;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    if (face.mNumIndices < 3) {
      source.topology = face.mNumIndices == 2 ? Topology::kLines : Topology::kPoints;
    }
    part.mutable_indices()->Add(face.mIndices, face.mIndices + face.mNumIndices);
  }
  if (part.indices().empty()) return source;
  part.set_name(NameAsUtf8(mesh.mName.C_Str()));
  if (mesh.mVertices == nullptr || std::ranges::max(Indices(part)) >= mesh.mNumVertices) {
    return BadInput("mesh \"{}\" has an index out of range", part.name());
  }
  part.set_material(mesh.mMaterialIndex);
  CopyAttributes(mesh, part);
  if (mesh.HasBones()) CopyWeights(mesh, part);
  WeldVertices(part);
  return source;
}

template <typename Key, typename Numbers>
void AddChannel(v1::ModelClip& clip, uint32_t node, v1::ModelClip::Channel::Property property,
                std::span<const Key> keys, double ticks_per_second, Numbers numbers) {
  v1::ModelClip::Channel& channel = *clip.add_channels();
  channel.set_node(node);
  channel.set_property(property);
  for (const Key& key : keys) {
    channel.add_times(static_cast<float>(key.mTime / ticks_per_second));
    for (const float number : numbers(key.mValue)) channel.add_values(number);
  }
}

class AssimpReader {
 public:
  AssimpReader(const aiScene& scene, ModelBuilder& builder) : scene_(scene), builder_(builder) {}

  absl::Status Read() {
    if (const std::optional<double> unit = CentimetresPerUnit(scene_)) {
      builder_.model().set_metres_per_unit(*unit / 100);
    }
    RETURN_IF_ERROR(AddNodes());
    for (uint32_t node = 0; node < nodes_.size(); ++node) {
      for (const unsigned mesh : std::span(nodes_[node]->mMeshes, nodes_[node]->mNumMeshes)) {
        RETURN_IF_ERROR(PlaceMesh(*scene_.mMeshes[mesh], node));
      }
    }
    for (unsigned i = 0; i < scene_.mNumAnimations; ++i) ReadClip(*scene_.mAnimations[i]);
    return absl::OkStatus();
  }

 private:
  absl::Status AddNodes() {
    std::vector<std::pair<const aiNode*, std::optional<uint32_t>>> waiting = {
        {scene_.mRootNode, std::nullopt}};
    while (!waiting.empty()) {
      const auto [source, parent] = waiting.back();
      waiting.pop_back();
      if (nodes_.size() == kMaxModelNodes) {
        return BadInput("the model has more than {} nodes", kMaxModelNodes);
      }
      v1::ModelNode node;
      // Assimp names the root after the file, and a model's hash must not depend on that.
      node.set_name(parent ? NameAsUtf8(source->mName.C_Str()) : "scene");
      if (parent) node.set_parent(*parent);
      const uint32_t index = builder_.AddNode(
          std::move(node), parent ? MatrixFrom(source->mTransformation) : AxesOf(scene_));
      nodes_.push_back(source);
      node_by_name_.try_emplace(source->mName.C_Str(), index);
      for (unsigned i = source->mNumChildren; i-- > 0;) {
        waiting.emplace_back(source->mChildren[i], index);
      }
    }
    return absl::OkStatus();
  }

  absl::Status PlaceMesh(const aiMesh& mesh, uint32_t node) {
    if (mesh.mNumAnimMeshes > 0) builder_.Warn("morph targets are left out");
    ASSIGN_OR_RETURN(SourcePart source, PartFrom(mesh));
    if (source.part.indices().empty()) return absl::OkStatus();
    source.part.set_node(node);
    if (mesh.HasBones()) source.part.set_skin(AddSkin(mesh, node));
    return builder_.Place(std::move(source), builder_.NodeToModel(node));
  }

  uint32_t AddSkin(const aiMesh& mesh, uint32_t node) {
    v1::ModelSkin skin;
    std::vector<glm::dmat4> inverse_binds;
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
      const auto joint = node_by_name_.find(bone->mName.C_Str());
      const bool found = joint != node_by_name_.end();
      skin.add_joints(found ? joint->second : node);
      inverse_binds.push_back(found ? MatrixFrom(bone->mOffsetMatrix) : glm::dmat4(1));
    }
    skin.add_joints(node);
    inverse_binds.emplace_back(1);
    return builder_.AddSkin(std::move(skin), inverse_binds, builder_.NodeToModel(node));
  }

  void ReadClip(const aiAnimation& source) {
    using Channel = v1::ModelClip::Channel;
    const double rate = source.mTicksPerSecond > 0 ? source.mTicksPerSecond : 25;
    const auto vector = [](const aiVector3D& v) { return std::array{v.x, v.y, v.z}; };
    const auto turn = [](const aiQuaternion& q) { return std::array{q.x, q.y, q.z, q.w}; };
    v1::ModelClip clip;
    clip.set_name(NameAsUtf8(source.mName.C_Str()));
    for (const aiNodeAnim* keys : std::span(source.mChannels, source.mNumChannels)) {
      const auto node = node_by_name_.find(keys->mNodeName.C_Str());
      if (node == node_by_name_.end()) continue;
      AddChannel<aiVectorKey>(clip, node->second, Channel::TRANSLATION,
                              {keys->mPositionKeys, keys->mNumPositionKeys}, rate, vector);
      AddChannel<aiQuatKey>(clip, node->second, Channel::ROTATION,
                            {keys->mRotationKeys, keys->mNumRotationKeys}, rate, turn);
      AddChannel<aiVectorKey>(clip, node->second, Channel::SCALE,
                              {keys->mScalingKeys, keys->mNumScalingKeys}, rate, vector);
    }
    builder_.AddClip(std::move(clip));
  }

  const aiScene& scene_;
  ModelBuilder& builder_;
  std::vector<const aiNode*> nodes_;
  std::map<std::string, uint32_t> node_by_name_;
};

absl::Status AssimpFailure(std::string_view message) {
  const std::string cause = NameAsUtf8(Trim(message.substr(0, 200)));
  if (cause.find("old format version") != std::string::npos) {
    return BadInput("this FBX is too old; export it as FBX 2011 or later");
  }
  return BadInput("the file is truncated or damaged: {}", cause);
}

// Assimp takes all of a file into memory before anything can be counted, so an OBJ's faces are
// counted first.
absl::Status CheckObj(std::string_view text) {
  size_t triangles = 0;
  while (!text.empty()) {
    const std::string_view line = Trim(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size() - 1) + 1);
    if (!line.starts_with("f ") && !line.starts_with("f\t")) continue;
    size_t corners = 0;
    for (size_t i = 2; i < line.size(); ++i) corners += line[i - 1] <= ' ' && line[i] > ' ' ? 1 : 0;
    triangles += std::max<size_t>(corners, 2) - 2;
  }
  if (triangles == 0) return BadInput("the model has no triangles");
  if (triangles > kMaxModelTriangles) {
    return BadInput("the model has {} triangles; the limit is {}", triangles, kMaxModelTriangles);
  }
  return absl::OkStatus();
}

// Before assimp's own steps, which sort positions.
absl::Status CheckVertices(const aiScene& scene) {
  if (scene.mNumMeshes == 0) return BadInput("the model has no triangles");
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
    const std::span positions(reinterpret_cast<const glm::vec3*>(mesh->mVertices),
                              mesh->mNumVertices);
    RETURN_IF_ERROR(CheckPositions(NameAsUtf8(mesh->mName.C_Str()), positions));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ImportedModel> ReadWithAssimp(const ModelFile& file, std::string_view bytes) {
  constexpr float kCreaseDegrees = 66;
  if (ExtensionOf(file.path) == ".obj") RETURN_IF_ERROR(CheckObj(bytes));
  ModelBuilder builder;
  Assimp::Importer importer;
  auto* files = new ModelFiles(file, bytes, builder);
  importer.SetIOHandler(files);  // Which now owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, kCreaseDegrees);
  const aiScene* scene = importer.ReadFile(file.path.filename().string(), 0);
  if (scene != nullptr) {
    RETURN_IF_ERROR(CheckVertices(*scene));
    scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_SortByPType |
                                         aiProcess_GenSmoothNormals);
  }
  if (scene == nullptr || scene->mRootNode == nullptr) {
    return AssimpFailure(importer.GetErrorString());
  }
  files->WarnIfLibraryIsMissing();
  RETURN_IF_ERROR(AssimpReader(*scene, builder).Read());
  RETURN_IF_ERROR(ReadAssimpMaterials(*scene, file, builder));
  return std::move(builder).Finish();
}

}  // namespace squall
