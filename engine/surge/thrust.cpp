#include "engine/surge/thrust.hpp"

#include <cmath>

namespace caudal::surge {

std::vector<BendThrust> bend_thrusts(const Network& network, const SurgeOptions& options,
                                     const SurgeSummary& summary) {
    std::vector<BendThrust> thrusts;
    for (const PipeResult& pipe : summary.pipes) {
        const PipeOptions& given = options.pipes[pipe.link];
        if (pipe.stations.empty()) {
            continue;
        }
        const double diameter =
            given.outside_diameter.value_or(network.links[pipe.link].diameter());
        for (const Bend& bend : given.bends) {
            const auto after =
                std::ranges::lower_bound(pipe.stations.begin() + 1, pipe.stations.end() - 1,
                                         bend.distance, {}, &PipeStation::distance);
            const PipeStation& before = *(after - 1);
            const double share =
                (bend.distance - before.distance) / (after->distance - before.distance);
            const double elevation = std::lerp(before.elevation, after->elevation, share);
            // Beside a reservoir the envelope is a step, so the higher side stands for the reach.
            const double steady = std::lerp(before.head.initial, after->head.initial, share);
            const auto rise_at = [](const PipeStation& at) {
                return at.head.max.value - at.head.initial;
            };
            const bool is_before_worse =
                share == 0.0 || (share < 1.0 && rise_at(before) > rise_at(*after));
            const PipeStation& worse = is_before_worse ? before : *after;
            const double highest = steady + rise_at(worse) - elevation;
            const double per_metre =
                force_on_bend(pascals_per_metre(network) * circle_area(diameter), bend.angle);
            thrusts.push_back({&bend,
                               diameter,
                               highest,
                               per_metre * (steady - elevation),
                               {per_metre * highest, worse.head.max.time}});
        }
    }
    return thrusts;
}

}  // namespace caudal::surge
