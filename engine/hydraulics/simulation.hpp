#pragma once

#include <memory>
#include <optional>

#include "engine/hydraulics/gradient_solver.hpp"
#include "engine/hydraulics/rules.hpp"
#include "engine/hydraulics/schedule.hpp"
#include "engine/hydraulics/tanks.hpp"

namespace caudal {

class AdaptiveTanks;

/// An extended-period run, one step at a time:
///
///     do { simulation.solve(); use(simulation.state()); } while (simulation.advance() > 0);
///
/// The network must be valid and must outlive the simulation. To take up changes to its values,
/// make a new simulation on the same topology and `resume` from the state. Patterns' factors are
/// read as they are needed, and dimensions and demands have cheaper updates of their own.
class Simulation {
public:
    explicit Simulation(const Network& network, std::shared_ptr<const Topology> topology = {});
    ~Simulation();

    /// Applies patterns and controls at the present time, and solves for heads and flows.
    const Step& solve();
    /// The same after a `move`. What happened on the way to this time stays on record.
    const Step& solve_again();
    /// Solves this instant for the state's `required_demand` as it stands. Patterns and controls on
    /// time or tank level are not applied, and nothing is inspected.
    const Step& solve_for_demands();

    /// Moves on to the next event and returns the seconds passed, or zero at the end of the run.
    /// With adaptive tanks it solves on the way, so the last step and its flows are then gone.
    /// As in EPANET, the last step may run past the duration, unless `cuts_last_step`.
    Seconds advance(bool cuts_last_step = false);

    /// What `advance` has so far put on record for the next solution, such as the mean flows.
    [[nodiscard]] const Step& since_solution() const { return next_step_; }

    /// The wait until the next event, rules apart: the hydraulic step, a pattern or reporting
    /// boundary, a tank's limit or a control.
    [[nodiscard]] Seconds time_to_next_event() const;

    [[nodiscard]] const HydraulicModel& model() const { return model_; }
    [[nodiscard]] const State& state() const { return state_; }

    /// The time, tank levels and totals may be changed between steps. Flows need `restore`.
    [[nodiscard]] State& state() { return state_; }

    /// Takes up new diameters, roughnesses and minor losses, or lengths of pipes that do not leak.
    void take_up_dimensions(std::span<const Index> links) { solver_.reload(links); }
    /// Goes back to time zero, and takes up the dimensions of these links on the way.
    void restart(std::span<const Index> resized = {});
    /// Takes up new base demands, their patterns or their multiplier.
    void take_up_demands() { schedule_.take_up_demands(); }
    /// Takes up any edit to the rules.
    void take_up_rules() { rules_.take_up_rules(); }
    /// Goes on from a state of a network that had other values.
    void resume(State state);

    /// Goes on from a state of the same network, with the same bits as the run that it came from.
    void restore(State state);

    /// Changes a link's status and setting, as a control would.
    void move(Index link, const Position& position) { move_link(model_, state_, link, position); }

private:
    /// The wait until the next event, and the tank or controlled link if that is the cause.
    struct Event {
        Seconds wait = 0;
        std::optional<ElementRef> cause;
    };

    [[nodiscard]] Event next_event(bool foresees_levels) const;
    void count_instant();
    Seconds hold_flows(Seconds span);
    Seconds pass_time(Seconds span, AdaptiveTanks* adaptive);

    HydraulicModel model_;
    State state_;
    Schedule schedule_;
    RuleBook rules_;
    Step step_;
    Step next_step_;  ///< What has happened since the last solution.
    GradientSolver solver_;
    std::unique_ptr<AdaptiveTanks> adaptive_;
    // As they stood before the present solution.
    std::vector<LinkStatus> status_before_;
    std::vector<double> inflow_before_;
};

}  // namespace caudal
