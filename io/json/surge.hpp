#pragma once

#include <string>

#include "engine/surge/record.hpp"

namespace caudal::json {

/// A surge study's results, without histories, in the model's units.
std::string surge_summary(const surge::Record& record);

}  // namespace caudal::json
