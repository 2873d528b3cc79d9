#include "engine/hydraulics/bounded_demands.hpp"

#include <algorithm>
#include <cmath>

namespace caudal {
namespace {

/// Linear solutions in one trial, after which the next trial takes over.
constexpr int max_demand_solutions = 50;
/// m2/s: keeps a head on a zone whose junctions all get everything or nothing.
constexpr double steadying_conductance = 1e-13;
/// m: by which a head must pass a corner of the law, so that round-off changes nothing.
constexpr double corner_margin = 1e-9;

}  // namespace

double share_delivered(const PressureDrivenDemand& law, double pressure) {
    const double fraction = std::clamp(
        (pressure - law.minimum_pressure) / (law.required_pressure - law.minimum_pressure), 0.0,
        1.0);
    return law.exponent == 0.5 ? std::sqrt(fraction) : std::pow(fraction, law.exponent);
}

BoundedDemands::BoundedDemands(const HydraulicModel& model, const PressureDrivenDemand& law)
    : model_{model}, law_{law} {}

void BoundedDemands::clear() {
    is_covered_.clear();
    depth_.clear();
    tangents_.clear();
}

void BoundedDemands::add(State& state, Index junction) {
    if (state.required_demand[junction] > 0.0 && !covers(junction)) {
        is_covered_.resize(model_.junctions);
        is_covered_[junction] = true;
        tangents_.push_back({junction});
        state.delivered_demand[junction] = state.required_demand[junction] *
                                           share_delivered(law_, model_.pressure(state, junction));
    }
}

void BoundedDemands::lower_threshold(Index junction, double depth) {
    depth_.resize(model_.junctions);
    depth_[junction] = depth;
}

void BoundedDemands::begin_trial(const State& state, const std::vector<bool>& dry) {
    constexpr double least_share = 1e-5;
    solutions_ = 0;
    if (!dry.empty()) {
        std::erase_if(tangents_,
                      [&](const DemandTangent& tangent) { return dry[tangent.junction]; });
    }
    const double range = law_.required_pressure - law_.minimum_pressure;
    for (DemandTangent& tangent : tangents_) {
        const Index junction = tangent.junction;
        const double required = state.required_demand[junction];
        const double share = state.delivered_demand[junction] / required;
        const double lowest =
            model_.elevation[junction] + law_.minimum_pressure - depth_at(junction);
        tangent = {junction,     required / range, lowest, state.head[junction],
                   share <= 0.0, share >= 1.0};
        // From no flow, where the tangent is upright, it is the chord of the whole law.
        if (share > 0.0) {
            const double at = std::clamp(share, least_share, 1.0);
            const double rise = at == 1.0 ? range : range * std::pow(at, 1.0 / law_.exponent);
            tangent.conductance = law_.exponent * at * required / rise;
            tangent.zero_head = lowest + rise - rise / law_.exponent;
        }
    }
}

void BoundedDemands::add_to(const State& state, ReducedSystem& system) const {
    for (const DemandTangent& tangent : tangents_) {
        // The system already takes out the present delivery.
        const double taken = state.delivered_demand[tangent.junction];
        if (tangent.gets_all || tangent.gets_none) {
            const double flow = tangent.gets_all ? state.required_demand[tangent.junction] : 0.0;
            system.ground(tangent.junction, steadying_conductance, tangent.last_head, flow - taken);
        } else {
            system.ground(tangent.junction, tangent.conductance, tangent.zero_head, -taken);
        }
    }
}

bool BoundedDemands::take_solution(const State& state) {
    if (++solutions_ >= max_demand_solutions) {
        return false;
    }
    // Returns whether the flag changed.
    const auto mark = [](bool& flag, double excess, const DemandTangent& tangent) {
        const bool changes = (flag ? -excess : excess) > corner_margin * tangent.conductance;
        flag = flag != changes;
        return changes;
    };
    bool has_changed = false;
    for (DemandTangent& tangent : tangents_) {
        has_changed =
            (!tangent.gets_all && mark(tangent.gets_none, -tangent.flow(state), tangent)) ||
            has_changed;
    }
    if (has_changed) {
        return true;
    }
    for (DemandTangent& tangent : tangents_) {
        const double excess = tangent.flow(state) - state.required_demand[tangent.junction];
        has_changed = mark(tangent.gets_all, excess, tangent) || has_changed;
    }
    return has_changed;
}

void BoundedDemands::update(State& state, double relaxation, FlowChange& change) const {
    for (const DemandTangent& tangent : tangents_) {
        double& flow = state.delivered_demand[tangent.junction];
        const double target =
            std::clamp(tangent.flow(state), 0.0, state.required_demand[tangent.junction]);
        const double step = relaxation * (target - flow);
        flow = relaxation == 1.0 ? target : flow + step;
        change.add(flow, step);
    }
}

bool BoundedDemands::settled(const State& state, double tolerance) const {
    return solutions_ < max_demand_solutions &&
           std::ranges::all_of(tangents_, [&](const DemandTangent& tangent) {
               const Index junction = tangent.junction;
               const double expected =
                   state.required_demand[junction] *
                   share_delivered(law_, model_.pressure(state, junction) + depth_at(junction));
               return std::abs(expected - state.delivered_demand[junction]) <= tolerance;
           });
}

}  // namespace caudal
