// Times, names and edits as the windows word them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "squall/v1/edit.pb.h"

namespace squall::ui {

// "0:04.32", or from an hour on "1:02:03.00". With no `decimals`, "0:04".
std::string FormatTick(uint64_t tick, uint32_t tick_rate, int decimals = 2);

// "End radius" for end_radius.
std::string Caption(std::string_view name);

// "motors.fan.strength = 12", or "remove motors.fan".
std::string DescribeChange(const v1::Change& change);
// Its first change, and how many more it has.
std::string DescribeEdit(const v1::Edit& edit);

}  // namespace squall::ui
