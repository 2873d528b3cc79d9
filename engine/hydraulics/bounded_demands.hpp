#pragma once

#include <cstdint>
#include <vector>

#include "engine/hydraulics/flow_change.hpp"
#include "engine/hydraulics/hydraulic_model.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

/// Demands that follow pressure, kept between none and all within each trial.
///
/// Where a fixed supply is short of the demands, a few junctions share it and set the head, and the
/// rest get all or nothing. Smooth walls, as in `Outlets`, let Newton's method go to and fro
/// between such choices. Here each law is its tangent cut off at both bounds, and the linear system
/// is solved again until every junction is on the right piece. Settling who gets nothing before
/// changing who gets all makes that end (Hoffman and Karp's strategy iteration).
class BoundedDemands {
public:
    BoundedDemands(const HydraulicModel& model, const PressureDrivenDemand& law);

    void clear();
    /// Takes on a junction that has a demand, and guesses its delivery from its head.
    void add(State& state, Index junction);
    [[nodiscard]] bool covers(Index junction) const {
        return !is_covered_.empty() && is_covered_[junction];
    }

    /// Lets a junction get its demand at a pressure that is lower by `depth`, in m.
    void lower_threshold(Index junction, double depth);
    [[nodiscard]] double depth_at(Index junction) const {
        return depth_.empty() ? 0.0 : depth_[junction];
    }

    /// Junctions marked in `dry`, which is empty if there are none, are dropped.
    void begin_trial(const State& state, const std::vector<bool>& dry);
    void add_to(const State& state, ReducedSystem& system) const;
    /// Call after each linear solution. Returns whether another is needed.
    bool take_solution(const State& state);
    void update(State& state, double relaxation, FlowChange& change) const;
    /// Whether each delivery is within `tolerance` of what its pressure calls for.
    [[nodiscard]] bool settled(const State& state, double tolerance) const;

private:
    /// Q = conductance (H - zero_head), between its bounds.
    struct DemandTangent {
        Index junction = 0;
        double conductance = 0.0;
        double zero_head = 0.0;
        double last_head = 0.0;
        bool gets_none = false;
        bool gets_all = false;

        [[nodiscard]] double flow(const State& state) const {
            return conductance * (state.head[junction] - zero_head);
        }
    };

    const HydraulicModel& model_;
    PressureDrivenDemand law_;
    std::vector<bool> is_covered_;  ///< By junction; empty if none is.
    std::vector<double> depth_;     ///< Likewise.
    std::vector<DemandTangent> tangents_;
    int solutions_ = 0;  ///< In this trial.
};

/// Wagner's Q / D = ((p - p_min) / (p_req - p_min))^e, from 0 to 1.
double share_delivered(const PressureDrivenDemand& law, double pressure);

}  // namespace caudal
