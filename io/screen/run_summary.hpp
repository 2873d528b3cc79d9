#pragma once

#include <string>

#include "engine/results/run_record.hpp"

namespace caudal::screen {

/// One screen on a run, however large the network.
std::string run_summary(const RunRecord& run);

}  // namespace caudal::screen
