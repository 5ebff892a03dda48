#pragma once

#include <string>

#include "squall/v1/service.pb.h"
#include "tools/output.h"

namespace squall {

Json StatusAsJson(const v1::StageStatus& status);
std::string StatusAsText(const v1::StageStatus& status);

}  // namespace squall
