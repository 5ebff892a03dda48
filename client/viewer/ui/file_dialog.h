#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace squall::ui {

// Asks for a file to open or to write.
class FileDialog {
 public:
  struct Request {
    std::string title;
    // With their dots. A name typed for saving gets the first if it has none of them.
    std::vector<std::string> extensions;
    bool saving = false;
    std::filesystem::path folder;  // Empty for the last one used.
    std::string name;
    std::function<void(const std::filesystem::path&)> chosen;
  };

  void Ask(Request request);
  void Draw();

 private:
  struct Entry {
    std::string name;
    bool is_folder = false;
    std::string size;
  };

  void Enter(const std::filesystem::path& folder);
  bool HasExtension(const std::filesystem::path& file) const;
  // Each returns whether the name in the field should now be taken.
  bool DrawEntries();
  bool DrawButtons();
  // The file, if the name in the field settles the question.
  std::filesystem::path Accept();

  bool open_ = false;
  Request request_;
  std::filesystem::path folder_;
  std::string folder_text_;
  std::vector<Entry> entries_;
  std::string name_;
  std::string problem_;
  std::string replacing_;  // The name that the user has been warned about.
  bool focus_name_ = false;
};

}  // namespace squall::ui
