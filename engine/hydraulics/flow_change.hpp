#pragma once

#include <algorithm>
#include <cmath>

namespace caudal {

/// What one trial did to the flows, in m3/s, and how far the laws are from its heads.
struct FlowChange {
    double total_flow = 0.0;
    double total_change = 0.0;
    double max_change = 0.0;
    double max_head_residual = 0.0;  ///< m

    void add(double flow, double change) {
        total_flow += std::abs(flow);
        total_change += std::abs(change);
        max_change = std::max(max_change, std::abs(change));
    }
};

}  // namespace caudal
