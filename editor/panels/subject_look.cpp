#include "editor/panels/subject_look.h"

#include "client/viewer/wording.h"

namespace squall::ui {

Icon IconOf(int field_number) {
  switch (field_number) {
    case 0:
      return Icon::kSliders;
    case v1::Scene::kAmbientFieldNumber:
      return Icon::kWind;
    case v1::Scene::kVolumeFieldNumber:
      return Icon::kVolume;
    case v1::Scene::kActorsFieldNumber:
      return Icon::kActor;
    case v1::Scene::kMotorsFieldNumber:
      return Icon::kMotor;
    case v1::Scene::kEffectsFieldNumber:
      return Icon::kEffect;
    case v1::Scene::kTerrainFieldNumber:
      return Icon::kTerrain;
    case v1::Scene::kObstaclesFieldNumber:
      return Icon::kObstacle;
    case v1::Scene::kZonesFieldNumber:
      return Icon::kZone;
    case v1::Scene::kClothsFieldNumber:
      return Icon::kCloth;
    case v1::Scene::kEmittersFieldNumber:
      return Icon::kEmitter;
    case v1::Scene::kGrassFieldNumber:
      return Icon::kGrass;
    case v1::Scene::kTrampleFieldNumber:
      return Icon::kTrample;
    case v1::Scene::kDisintegrationsFieldNumber:
      return Icon::kCrumble;
    case v1::Scene::kProbesFieldNumber:
      return Icon::kProbe;
    case v1::Scene::kCamerasFieldNumber:
      return Icon::kCamera;
    case v1::Scene::kModelsFieldNumber:
      return Icon::kModel;
    case v1::Scene::kInstancesFieldNumber:
      return Icon::kInstance;
    case v1::Scene::kTimelineFieldNumber:
      return Icon::kClock;
    default:
      return Icon::kEntity;
  }
}

std::string TitleOf(const Subject& subject) {
  if (subject.field_number == 0) return "Settings";
  return subject.name.empty() ? Caption(subject.field().name()) : subject.name;
}

}  // namespace squall::ui
