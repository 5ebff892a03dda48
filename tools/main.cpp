// squall: everything that needs no window.

#include "tools/commands.h"

int main(int argc, char** argv) {
  squall::CommandLine line("squall", "A wind lab for games.");
  for (const auto add :
       {squall::AddRun, squall::AddRender, squall::AddCheck, squall::AddInfo, squall::AddReference,
        squall::AddReplay, squall::AddVerify, squall::AddDiff, squall::AddAccept, squall::AddTrim,
        squall::AddMark, squall::AddRecover, squall::AddGet, squall::AddSet, squall::AddControl,
        squall::AddStage, squall::AddCapture}) {
    add(line);
  }
  return line.Run(argc, argv);
}
