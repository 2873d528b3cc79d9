#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/surge/surge.hpp"

namespace caudal::surge {

struct RoutePoint {
    double chainage = 0.0;  ///< From the start of the route.
    Index link = 0;
    PipeStation station;
    std::optional<Index> node;  ///< If it is at an end of its pipe.
};

/// The head along a route at a number of instants, in a size that does not grow with the run.
struct WaveFrames {
    static constexpr std::size_t most_points = 200;
    static constexpr std::size_t most_times = 1200;

    /// They include the places of the highest and the lowest pressure on the route.
    std::vector<RoutePoint> points;
    /// They include the instants of those two. In a long run they grow further apart.
    std::vector<double> times;
    std::vector<float> heads;  ///< By time, and then by point.
};

/// Repeats the completed run that `summary` reports, and watches the links that lead from `start`.
/// Only a finished run tells its route, its step and its length. It is empty if the route has no
/// pipe that was simulated, or if it is cancelled.
WaveFrames replay_wave(const Network& network, const SurgeOptions& options,
                       const SurgeSummary& summary, Index start, std::span<const Index> links,
                       const Progress& progress = {});

}  // namespace caudal::surge
