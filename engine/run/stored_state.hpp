#pragma once

#include "engine/quality/state.hpp"
#include "engine/run/archive.hpp"
#include "engine/run/sink.hpp"

// The engine's state as it is stored. To be read, a state must already have its network's shape:
// then whatever is accepted is safe to run.

namespace caudal {

void transfer(Archive& archive, State& state);
void transfer(Archive& archive, QualityState& state);
/// Of a run in progress: only its counts and residuals.
void transfer(Archive& archive, RunSummary& summary);
void transfer(Archive& archive, Diagnostic& diagnostic);

/// Refuses a state or diagnostics that the network could not have given.
void check_fit(const Archive& archive, const Network& network, const State& state);
void check_fit(const Archive& archive, const Network& network, const Diagnostics& diagnostics);

[[nodiscard]] bool is_known(LinkStatus status);

}  // namespace caudal
