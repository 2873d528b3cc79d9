#pragma once

#include <cstdint>
#include <vector>

#include "engine/model/constants.hpp"
#include "engine/model/times.hpp"
#include "engine/quality/results.hpp"
#include "engine/quality/segments.hpp"
#include "solvers/index.hpp"

namespace caudal {

/// With EPANET's litre, which is that of a model's flows.
inline constexpr double litres_per_cubic_metre = epanet::lps_per_cfs / epanet::cubic_foot;

/// Of the flow in a link. Forward is from its start node to its end node.
enum class Direction : std::int8_t { backward = -1, stagnant = 0, forward = 1 };

struct TankWater {
    SegmentQueue layers;  ///< In a tank of plug flow.
    Segment mixed;        ///< All of a mixed tank, or the compartment at the inlet.
    Segment stagnant;     ///< The other compartment.
    double volume = 0.0;  ///< m3 in `layers`.

    [[nodiscard]] Parcel total() const {
        Parcel sum = layers.total();
        sum.add(mixed);
        sum.add(stagnant);
        return sum;
    }
};

/// Everything of water quality that changes with time. With the hydraulic state, a copy is enough
/// to go on from this instant.
struct QualityState {
    Seconds time = 0;

    // By node
    std::vector<double> quality;
    std::vector<double> source_mass;  ///< Added so far.

    /// By reservoir and tank, that is by node less the junction count.
    std::vector<TankWater> tanks;

    // By link
    std::vector<SegmentQueue> water;  ///< Each segment's quality is less by `ageing`.
    std::vector<Direction> direction;
    std::vector<double> reaction_rate;  ///< In the last step.

    /// Hours by which the water in links has aged. All of it ages alike, so one sum spares each
    /// step a visit to every segment. Zero in any other analysis.
    double ageing = 0.0;
    double link_volume = 0.0;  ///< m3, of all the segments in `water`.

    MassBalance balance;  ///< `stored` is not kept up.
    ReactionTotals totals;

    [[nodiscard]] Parcel water_in(Index link) const {
        return water[link].total().raised_by(ageing);
    }
};

}  // namespace caudal
