// From the command line to a running window, for both programs.
#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <string>
#include <vector>

#include "client/viewer/shell.h"
#include "client/viewer/window/screen.h"

namespace squall::ui {

struct ProgramInfo {
  std::string name;
  std::string purpose;
  bool edits = false;
};

// `kiosk` has the sources that --kiosk is to play in turn; the shell has opened none of them.
using InterfaceMaker = absl::FunctionRef<std::unique_ptr<Interface>(
    Shell& shell, const std::vector<std::string>& kiosk)>;

// Returns the exit code.
int Launch(int argc, char** argv, const ProgramInfo& program, InterfaceMaker make_interface);

}  // namespace squall::ui
