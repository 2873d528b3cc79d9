#pragma once

#include <cmath>
#include <vector>

#include "engine/surge/summary.hpp"

namespace caudal::surge {

/// F = 2 P sin(angle / 2) pushes a bend outward, if the water pushes along each leg with P.
inline double force_on_bend(double push, double angle) {
    return 2.0 * push * std::sin(0.5 * angle);
}

/// The force on a bend from the gauge pressure, with P = p A.
struct BendThrust {
    const Bend* bend = nullptr;
    double diameter = 0.0;  ///< On which the pressure acts.
    double max_pressure = 0.0;
    double steady = 0.0;  ///< N
    Extreme greatest;     ///< N
};

/// At each bend that the options give, but for those of pipes that were left out.
std::vector<BendThrust> bend_thrusts(const Network& network, const SurgeOptions& options,
                                     const SurgeSummary& summary);

}  // namespace caudal::surge
