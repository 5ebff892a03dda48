#pragma once

#include <map>
#include <string>
#include <vector>

#include "editor/document/document.h"

namespace squall::ui {

// How far a model's instances lean, as a share of their height, averaged over a few seconds.
struct ModelResponse {
  enum class Verdict { kLikeOthers, kMuchMore, kMuchLess, kStill };

  std::string model;
  double lean = 0;
  Verdict verdict = Verdict::kLikeOthers;
};

// Judges each against the median of the others that move, and puts the odd ones first.
void JudgeResponses(std::vector<ModelResponse>& responses);

// Finds the models that answer the wind unlike their neighbours, or not at all.
class ResponsePanel {
 public:
  void Draw(const Rect& area, Document& document);

 private:
  void Measure(Document& document);
  double HeightOf(const v1::Model& model, const AssetStore& assets);

  std::map<std::string, double> leans_;
  std::map<std::string, double> own_heights_;  // In metres, by asset.
  double time_ = 0;
};

}  // namespace squall::ui
