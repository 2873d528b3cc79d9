#pragma once

#include <string>

#include "engine/results/run_record.hpp"

namespace caudal::json {

/// The contents of the file that docs/results.md describes.
std::string run_summary(const RunRecord& run);

}  // namespace caudal::json
