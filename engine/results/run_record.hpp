#pragma once

#include <span>
#include <string_view>

#include "engine/results/overview.hpp"
#include "engine/run/sink.hpp"

namespace caudal {

/// All that a summary of a finished run draws on.
struct RunRecord {
    std::string_view model_file;
    const Network& network;
    const RunSummary& summary;
    const Overview& overview;
    std::span<const Diagnostic> diagnostics;  ///< Those on the model, then the run's own.
};

}  // namespace caudal
