#pragma once

#include "engine/surge/summary.hpp"

// The warnings without which a result should not be trusted.

namespace caudal::surge {

/// On generic curves, the grid, assumed profiles, cavities and devices.
void add_cautions(const Network& network, const Options& options, Summary& summary);

/// Warns if the envelopes were still widening after `earlier` was taken, near the end of the run.
void check_late_peaks(const Network& network, const Options& options, const Summary& earlier,
                      Summary& summary);

/// Warns if the peaks or the verdict are different at half the step.
void compare_halved(const Network& network, const Summary& halved, Summary& summary);

}  // namespace caudal::surge
