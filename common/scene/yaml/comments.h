#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace squall {

// The comments of a scene file, each with the value that it stands by. They keep their "#".
struct SceneComments {
  struct Around {
    std::vector<std::string> above;
    std::string beside;
  };

  // Before all else in the file, and after it.
  std::vector<std::string> opening;
  std::vector<std::string> closing;
  // By path, as Path::text spells it.
  std::map<std::string, Around> by_path;
};

// It finds none in text that is not YAML.
SceneComments ReadComments(std::string_view text);

}  // namespace squall
