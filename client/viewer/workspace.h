#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "client/link/link.h"
#include "client/viewer/source.h"
#include "client/viewer/ui/notices.h"

namespace squall::ui {

// The stages of one server that a window has open: the main one, perhaps a review of it, and
// perhaps that review's twin without overrides, for comparing. Main thread only; nothing here waits
// for the network, and links come and go only inside Poll.
class Workspace {
 public:
  // Failures are told to `notices`, which must outlive it.
  Workspace(std::unique_ptr<Source> source, std::string author, Waker wake, Notices& notices);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  // Closes the stages that it opened.
  ~Workspace();

  // Returns whether anything that is shown has changed.
  bool Poll();

  const Source& source() const { return *source_; }
  const std::string& author() const { return author_; }
  std::shared_ptr<const AssetStore> assets() const { return assets_; }

  Link& main() { return main_; }
  // The stage that the window shows and edits. While comparing it is B.
  Link& shown() { return reviewing() ? *review_.link : main_; }
  // A, while comparing.
  Link* baseline() { return baseline_.ready() ? baseline_.link.get() : nullptr; }
  bool reviewing() const { return review_.ready(); }
  bool owns_review() const { return review_.owned; }
  bool comparing() const { return baseline_.wanted; }
  // A call that was made here has not finished.
  bool busy() const { return !calls_.idle(); }

  // For all the stages that are shown.
  void Subscribe(const v1::Subscription& subscription, double frames_per_second);

  // Controls the shown stage. What the live stage cannot do, such as going back, opens a review.
  void Control(const v1::ControlRequest& request);
  // Opens a playback of the session so far, and controls it with `first`.
  void Review(const v1::ControlRequest& first);
  // Shows a playback that someone else has opened.
  void Join(const std::string& stage);
  void EndReview();
  void Compare(bool on);

  void AddMark(v1::Mark mark);
  // Writes the shown stage's session, under its overrides if it has any.
  void SaveSession(const std::filesystem::path& file);

  // Runs on another thread, after earlier jobs. The reply runs in Poll.
  void Call(std::function<Worker::Reply(Connection&)> job);

 private:
  // A stage besides the main one.
  struct Extra {
    bool wanted = false;
    bool owned = false;
    uint64_t request = 0;  // Tells a late answer from the one that is awaited.
    std::unique_ptr<Link> link;

    bool ready() const { return link != nullptr && link->ready(); }
  };

  Link::Options LinkOptions(const std::string& stage) const;
  void OpenExtra(Extra& extra, const v1::OpenStageRequest& request,
                 std::optional<v1::ControlRequest> first);
  void Watch(Extra& extra, const std::string& stage, bool owned);
  bool PollExtra(Extra& extra);
  void Release(Extra& extra);
  void CloseStage(const std::string& stage);

  const std::unique_ptr<Source> source_;
  const std::string author_;
  const Waker wake_;
  Notices& notices_;
  const std::shared_ptr<AssetStore> assets_ = std::make_shared<AssetStore>();
  v1::Subscription subscription_;
  Link main_;
  Extra review_;
  Extra baseline_;
  std::optional<std::string> joining_;
  Worker calls_;
};

}  // namespace squall::ui
