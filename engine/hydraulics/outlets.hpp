#pragma once

#include <span>
#include <vector>

#include "engine/hydraulics/bounded_demands.hpp"
#include "engine/hydraulics/conduit.hpp"
#include "engine/hydraulics/flow_change.hpp"
#include "engine/hydraulics/hydraulic_model.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

/// The pressure at which an opening passes a flow, from Q = coefficient p^exponent.
HeadLoss orifice_law(double coefficient, double exponent, double flow, double min_gradient);

/// A pipe's leak coefficients, in Q = fixed p^0.5 + variable p^1.5, at each of its ends that is a
/// junction: half the pipe's, or all of it if the other end is a tank or reservoir.
struct LeakCoefficients {
    double fixed = 0.0;
    double variable = 0.0;
};
LeakCoefficients leak_at_each_end(const HydraulicModel& model, Index link);

/// What a pipe leaks at the state's pressures, in m3/s.
double leakage_of(const HydraulicModel& model, const State& state, Index link);

/// The junctions' half of a trial: outflows that depend on pressure. These are emitters, leaks and
/// pressure-driven demands. Each is a link to open air whose flow is an unknown of the iteration.
class Outlets {
public:
    explicit Outlets(const HydraulicModel& model);

    /// Starts on a new instant, with no junction rationed. If it `is_strict`, pressure-driven
    /// demands are solved by the surer method of `BoundedDemands`, and not by EPANET's.
    void begin(State& state, bool is_strict);

    /// Makes these junctions share a supply that is short of their demands: each gets its own only
    /// while it has pressure, and no emitter draws water in. Returns whether that is new to any.
    bool ration(State& state, std::span<const Index> junctions);
    /// Lets rationed junctions draw at negative pressures, as fixed demands do, where there is
    /// water to spare. Each call goes deeper.
    void ease_rationing(const State& state, std::span<const Index> junctions);
    [[nodiscard]] bool rations() const { return !rationed_.empty(); }
    [[nodiscard]] bool is_rationed(Index junction) const {
        return !rationed_.empty() && rationed_[junction];
    }

    /// Junctions marked in `dry`, which is empty if there are none, give out nothing.
    void begin_trial(const State& state, const std::vector<bool>& dry) {
        bounded_.begin_trial(state, dry);
    }
    /// Adds each outlet's tangent to the linear system.
    void add_to(State& state, const std::vector<bool>& dry, ReducedSystem& system);
    /// Call after each linear solution. Returns whether another is needed.
    bool take_solution(const State& state) { return bounded_.take_solution(state); }
    /// Moves the outflows to the heads just solved for.
    void update(State& state, double relaxation, FlowChange& change) const;
    /// Whether each leak and demand is close to what its pressure calls for. The sums that decide
    /// convergence would hide a small junction's error.
    [[nodiscard]] bool settled(const State& state) const;

    /// Whether the junction has an outflow that can take up a shortage, and so determine its head.
    [[nodiscard]] bool follows_pressure(const State& state, Index junction) const;
    /// The same for a surplus, which a demand that is met in full cannot take.
    [[nodiscard]] bool takes_surplus(const State& state, Index junction) const;

    /// Sets each junction's `outflow` to the sum of its parts.
    void total(State& state) const;

private:
    struct Opening {
        Index junction = 0;
        double coefficient = 0.0;
    };

    /// Openings of one kind.
    struct OpeningGroup {
        std::vector<double> State::*flow = nullptr;
        double exponent = 0.5;
        bool one_way = true;
        std::vector<Opening> openings;
    };

    /// Newton's line through one outlet's law.
    struct Tangent {
        std::vector<double> State::*flow = nullptr;
        Index junction = 0;
        double conductance = 0.0;
        double head = 0.0;  ///< At which it passes its present flow.
        double max_step = 0.0;
    };

    [[nodiscard]] HeadLoss demand_law(double required, double flow) const;

    const HydraulicModel& model_;
    BoundedDemands bounded_;
    std::vector<bool> rationed_;  ///< By junction; empty if none is.
    std::vector<OpeningGroup> groups_;
    std::vector<Tangent> tangents_;
};

}  // namespace caudal
