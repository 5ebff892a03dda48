// Model files, written by hand so that they share no code with our own exporter.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "pipeline/import/import.h"
#include "tests/support/support.h"

namespace squall {

// One node with one triangle, 2 wide and 4 high, facing +Z. Accessor 0 holds its positions.
class GltfSample {
 public:
  GltfSample() {
    json = nlohmann::json::parse(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{}]}], "buffers": [{"uri": "a.bin"}]})");
    Attribute<float>("POSITION", "VEC3", {0, 0, 0, 2, 0, 0, 0, 4, 0});
  }

  // Integers are normalised, unless they are scalars.
  template <typename Number>
  size_t Accessor(const std::string& type, const std::vector<Number>& values) {
    const size_t bytes = values.size() * sizeof(Number);
    json["bufferViews"].push_back(
        {{"buffer", 0}, {"byteOffset", buffer.size()}, {"byteLength", bytes}});
    buffer.append(reinterpret_cast<const char*>(values.data()), bytes);
    json["buffers"][0]["byteLength"] = buffer.size();
    const size_t components = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
    json["accessors"].push_back({{"bufferView", json["bufferViews"].size() - 1},
                                 {"type", type},
                                 {"count", values.size() / components},
                                 {"normalized", sizeof(Number) < 4 && components > 1},
                                 {"componentType", sizeof(Number) == 4   ? 5126
                                                   : sizeof(Number) == 2 ? 5123
                                                                         : 5121}});
    return json["accessors"].size() - 1;
  }

  template <typename Number>
  void Attribute(const std::string& name, const std::string& type,
                 const std::vector<Number>& values) {
    const size_t accessor = Accessor(type, values);
    primitive()["attributes"][name] = accessor;
  }

  void Merge(std::string_view patch) { json.merge_patch(nlohmann::json::parse(patch)); }

  void Texture(const std::string& uri) {
    Merge(R"({"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
              "textures": [{"source": 0}]})");
    json["images"][0]["uri"] = uri;
    primitive()["material"] = 0;
  }

  nlohmann::json& primitive() { return json["meshes"][0]["primitives"][0]; }

  absl::StatusOr<ImportedModel> Import() const {
    folder.Write("a.bin", buffer);
    return ImportModel(folder.Write("a.gltf", json.dump()));
  }

  nlohmann::json json;
  std::string buffer;
  TempFolder folder;
};

// A triangle 400 high, in inches with Z up, as 3ds Max writes. The bone "Top", half-way up, carries
// its top corner and rises by 100 in a second.
inline constexpr std::string_view kFbxSample = R"(; FBX 7.4.0 project file
FBXHeaderExtension:  {
  FBXVersion: 7400
}
GlobalSettings:  {
  Properties70:  {
    P: "UpAxis", "int", "Integer", "",2
    P: "UpAxisSign", "int", "Integer", "",1
    P: "FrontAxis", "int", "Integer", "",1
    P: "FrontAxisSign", "int", "Integer", "",-1
    P: "CoordAxis", "int", "Integer", "",0
    P: "CoordAxisSign", "int", "Integer", "",1
    P: "UnitScaleFactor", "double", "Number", "",2.54
    P: "TimeMode", "enum", "", "",6
  }
}
Objects:  {
  Geometry: 10, "Geometry::Leaf", "Mesh" {
    Vertices: *9 { a: 0,0,0,200,0,0,0,0,400 }
    PolygonVertexIndex: *3 { a: 0,1,-3 }
  }
  Model: 20, "Model::Leaf", "Mesh" {
    Version: 232
  }
  Model: 30, "Model::Top", "LimbNode" {
    Properties70:  {
      P: "Lcl Translation", "Lcl Translation", "", "A",0,0,200
    }
  }
  Deformer: 40, "Deformer::Skin", "Skin" {
    Version: 101
  }
  Deformer: 50, "SubDeformer::Top", "Cluster" {
    Indexes: *1 { a: 2 }
    Weights: *1 { a: 1 }
    Transform: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,-200,1 }
    TransformLink: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,200,1 }
  }
  AnimationStack: 60, "AnimStack::Grow", "" {
    Version: 100
  }
  AnimationLayer: 70, "AnimLayer::Base", "" {
    Version: 100
  }
  AnimationCurveNode: 80, "AnimCurveNode::T", "" {
    Version: 100
  }
  AnimationCurve: 90, "AnimCurve::", "" {
    KeyTime: *2 { a: 0,46186158000 }
    KeyValueFloat: *2 { a: 200,300 }
  }
}
Connections:  {
  C: "OO",20,0
  C: "OO",30,0
  C: "OO",10,20
  C: "OO",40,10
  C: "OO",50,40
  C: "OO",30,50
  C: "OO",70,60
  C: "OO",80,70
  C: "OP",80,30, "Lcl Translation"
  C: "OP",90,80, "d|Z"
}
)";

inline constexpr std::string_view kObjSample =
    "mtllib leaf.mtl\nv 0 0 0\nv 2 0 0\nv 2 4 0\nv 0 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 0.75\n"
    "usemtl leaf\nf 1/1 2/2 3/3 4/4\n";

}  // namespace squall
