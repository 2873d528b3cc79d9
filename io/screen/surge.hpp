#pragma once

#include <string>

#include "engine/surge/record.hpp"

namespace caudal::screen {

/// The verdict of a surge study, with what an engineer needs to believe it.
std::string surge_summary(const surge::Record& record);

}  // namespace caudal::screen
