#include "client/viewer/ui/notices.h"

#include <algorithm>
#include <utility>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/widgets.h"

namespace squall::ui {
namespace {

constexpr size_t kMostNotices = 3;
constexpr size_t kLongestNotice = 900;

}  // namespace

void Notices::Tell(std::string text) { Add({std::move(text), color::kText, 4}); }

void Notices::Warn(std::string text) { Add({std::move(text), color::kWhatIf, 10}); }

void Notices::Report(const absl::Status& status) {
  if (!status.ok()) Add({MessageOf(status), color::kBad, 15});
}

void Notices::Add(Notice notice) {
  if (notice.text.size() > kLongestNotice) {
    notice.text = notice.text.substr(0, kLongestNotice) + "…";
  }
  std::erase_if(notices_, [&](const Notice& old) { return old.text == notice.text; });
  if (notices_.size() == kMostNotices) notices_.pop_front();
  notices_.push_back(std::move(notice));
}

void Notices::Draw(const Rect& area) {
  const double now = ImGui::GetTime();
  std::erase_if(notices_, [&](const Notice& notice) { return notice.until.value_or(now) < now; });
  if (notices_.empty()) return;
  BeginFloating("notices", {area.center().x, area.max.y - Px(12)}, {0.5F, 1});
  ImGui::Indent(Px(8));
  for (Notice& notice : notices_) {
    if (!notice.until) RedrawAfter(0);
    notice.until = notice.until.value_or(now + notice.seconds);
    RedrawAfter(*notice.until - now);
    Paragraph(notice.text, notice.tint, std::clamp(area.width() - Px(60), Px(100), Px(620)));
    if (ImGui::IsItemClicked()) notice.until = now;
    NameText("notice", notice.text);
    ImGui::SameLine();
    ImGui::Dummy({Px(2), 0});
  }
  ImGui::End();
}

}  // namespace squall::ui
