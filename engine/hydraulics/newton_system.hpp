#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/hydraulics/controls.hpp"
#include "engine/hydraulics/link_equations.hpp"
#include "engine/hydraulics/outlets.hpp"
#include "engine/hydraulics/step.hpp"
#include "engine/hydraulics/supply_zones.hpp"
#include "engine/hydraulics/tank_equations.hpp"

namespace caudal {

/// The network's equations under its present statuses, and Newton's method on them: Todini and
/// Pilati's global gradient method.
///
/// Each link obeys H[from] - H[to] = h(Q), and flows balance at each junction. A *trial* replaces
/// each law by its tangent,
///
///     Q' = Q + (H[from] - H[to] - h(Q)) / h'(Q),
///
/// solves the junction balances, which are then linear in the heads, and takes the flows Q'.
/// A trial allocates nothing unless it is traced, throttles a tank or finds a fault.
class NewtonSystem {
public:
    /// Works on this state in place, and keeps its account in this step. Both must outlive it.
    NewtonSystem(const HydraulicModel& source, State& solved, Step& account);
    NewtonSystem(const NewtonSystem&) = delete;
    NewtonSystem& operator=(const NewtonSystem&) = delete;

    /// Starts on a new instant: takes up changed statuses and settings, and forgets dry zones.
    void begin(const ImplicitStage& stage);
    /// Starts the same instant again, and forgets the tanks' throttles too.
    void begin_again();

    /// Takes `relaxation` of Newton's step. Returns false if there is no finite solution.
    ///
    /// Statuses depend on the skeleton's joints and direct links alone. So a trial that is short of
    /// the model's accuracy may leave the rest of the state behind, until `links.complete`.
    [[nodiscard]] bool trial(double relaxation);

    /// Whether the last trial moved no flow by more than round-off. Where nothing flows, as in a
    /// dry network, that is all there is, and the relative change never falls.
    [[nodiscard]] bool is_still() const;
    /// Whether the last trial meets the model's own criteria.
    [[nodiscard]] bool converged() const;
    /// Whether the true residuals of the laws and junctions are within the model's accuracy too.
    /// Sets each node's outflow.
    [[nodiscard]] bool satisfied();
    /// Sets each node's outflow, and the step's flow residual.
    void total_flows();

    /// Changes a link unless it is so already, or touches a dry zone. Returns whether it did.
    bool move(Index link, const Position& position);
    bool move(Index link, LinkStatus status) { return move(link, {status, state.setting[link]}); }

    /// Delivers nothing to these junctions for the rest of the step, and lets their water stand at
    /// the lowest of them.
    void drain(std::span<const Index> junctions);
    [[nodiscard]] bool is_dry(Index node) const { return node < dry_.size() && dry_[node]; }
    [[nodiscard]] bool touches_dry_zone(Index link) const {
        return is_dry(model.topology->from[link]) || is_dry(model.topology->to[link]);
    }

    const HydraulicModel& model;
    State& state;
    Step& step;
    ReducedSystem linear_system;
    LinkEquations links;
    Outlets outlets;
    TankEquations tanks;
    SupplyZones zones;
    // What has been tried in this step
    std::vector<Index> restarted_pumps;
    std::vector<Index> curtailing_tanks;

private:
    [[nodiscard]] bool is_traced() const;
    [[nodiscard]] bool is_strict() const;
    [[nodiscard]] bool is_within_accuracy() const;
    void forget_shortages();
    bool solve_heads();
    double mend_laws();
    void close_outranked_valves();
    bool anchor(Index junction);
    void trace(std::span<const double> flow_before);

    std::vector<std::pair<Index, Index>> rivals_;  ///< Valves that hold the same node.
    double total_flow_ = 0.0;  ///< m3/s, summed over links and outlets in the last trial.
    double last_flow_residual_ = 0.0;
    /// Whether the trace that closed links pass is taken out of each trial, until a status changes.
    bool is_sealed_ = false;
    std::vector<bool> dry_;         ///< By junction; empty if none is.
    std::vector<Index> drains_;     ///< The lowest junction of each dry zone.
    std::vector<double> arriving_;  ///< m3/s, by node, through the links that end there.
    std::vector<double> leaving_;
};

}  // namespace caudal
