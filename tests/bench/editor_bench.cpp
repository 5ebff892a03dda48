// What the editor's interface costs with a very large scene, and what an idle window costs.

#include <unistd.h>

#include <fstream>
#include <thread>

#include "client/viewer/ui/frame.h"
#include "client/viewer/ui/theme.h"
#include "editor/editor.h"
#include "tests/support/support.h"

namespace squall::ui {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

void TimeInterface(const TempFolder& folder, int instances) {
  std::string scene = "ambient: {speed: strong}\nmodels: {fern: {builtin: fern}}\ninstances:\n";
  for (int i = 0; i < instances; ++i) {
    scene +=
        fmt::format("  fern_{}: {{model: fern, position: [{}, 0, {}]}}\n", i, i % 100, i / 100);
  }
  Shell shell({.settings_file = folder / "settings.json", .author = "bench", .edits = true});
  Must(shell.OpenNow(folder.Write("many.yaml", scene)));
  Editor editor(shell);
  std::vector<double> milliseconds;
  while (milliseconds.size() < 200) {
    std::this_thread::sleep_for(20ms);
    const Clock::time_point start = Clock::now();
    editor.Poll();
    Screen screen{.software = true, .frame_seconds = 1};
    ImGui::NewFrame();
    BeginInterfaceFrame(false);
    editor.Draw(screen);
    ImGui::Render();
    const std::chrono::duration<double, std::milli> taken = Clock::now() - start;
    Document* const document = editor.document();
    if (document == nullptr || document->link().frame().instances_size() != instances) continue;
    document->Select({{v1::Scene::kInstancesFieldNumber, "fern_7"}});
    milliseconds.push_back(taken.count());
  }
  std::sort(milliseconds.begin(), milliseconds.end());
  fmt::print(
      "With {} instances, taking in a frame and building the interface takes {:.2f} ms; 90th "
      "percentile {:.2f}\n",
      instances, milliseconds[100], milliseconds[180]);
}

double CpuSecondsOf(int process) {
  std::ifstream stat(fmt::format("/proc/{}/stat", process));
  std::string skipped;
  for (int i = 0; i < 13; ++i) stat >> skipped;
  double user = 0, system = 0;
  stat >> user >> system;
  return (user + system) / static_cast<double>(sysconf(_SC_CLK_TCK));
}

void MeasureIdleWindow() {
  const auto first_line = [](ChildProcess& process) { return process.ReadLine(60s).value_or(""); };
  ChildProcess display =
      Must(ChildProcess::Start({"Xvfb", "-displayfd", "1", "-nolisten", "tcp"}, {}));
  ChildProcess server =
      Must(ChildProcess::Start({Program("squall-server"), ProjectPath("configs/scenes/demo.yaml"),
                                "--paused", "--no-record", "--listen", "127.0.0.1:0"},
                               {}));
  const std::string line = first_line(server);
  const ChildProcess editor =
      Must(ChildProcess::Start({Program("squall-editor"), line.substr(line.rfind(' ') + 1)},
                               {.environment = {"DISPLAY=:" + first_line(display)}}));
  std::this_thread::sleep_for(10s);
  const double before = CpuSecondsOf(editor.id());
  std::this_thread::sleep_for(10s);
  fmt::print("A paused, untouched editor takes {:.1f}% of a core\n",
             10 * (CpuSecondsOf(editor.id()) - before));
}

}  // namespace
}  // namespace squall::ui

int main() {
  const squall::TempFolder folder;
  setenv("XDG_STATE_HOME", folder.path().c_str(), 1);
  ImGui::CreateContext();
  squall::ui::ApplyTheme(1);
  ImGui::GetIO().DisplaySize = {1920, 1080};
  ImGui::GetIO().Fonts->Build();
  for (const int instances : {10, 10'000}) squall::ui::TimeInterface(folder, instances);
  ImGui::DestroyContext();
  squall::ui::MeasureIdleWindow();
}
