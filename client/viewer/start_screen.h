#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/link/connection.h"
#include "client/viewer/ui/geometry.h"

namespace squall::ui {

// What a window shows while nothing is open: examples, recent files, and a way to connect.
class StartScreen {
 public:
  struct Choice {
    std::optional<std::string> source;  // For Source::Open.
    bool browse = false;
  };

  explicit StartScreen(bool offers_new_scene);

  // `opening` is what is being opened, if anything.
  Choice Draw(const Rect& area, const std::vector<std::string>& recent,
              const std::optional<std::string>& opening);

 private:
  void DrawActions(Choice& choice);

  bool offers_new_scene_;
  std::vector<std::string> examples_;
  std::string address_{kDefaultAddress};
};

}  // namespace squall::ui
