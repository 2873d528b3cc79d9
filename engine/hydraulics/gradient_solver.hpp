#pragma once

#include <vector>

#include "engine/hydraulics/controls.hpp"
#include "engine/hydraulics/link_equations.hpp"
#include "engine/hydraulics/outlets.hpp"
#include "engine/hydraulics/step.hpp"
#include "engine/hydraulics/supply_zones.hpp"

namespace caudal {

/// Finds the heads and flows of one instant by Todini and Pilati's global gradient method.
///
/// Each link obeys H[from] - H[to] = h(Q), and flows balance at each junction. A *trial* is one
/// step of Newton's method on both. It replaces each law by its tangent,
///
///     Q' = Q + (H[from] - H[to] - h(Q)) / h'(Q),
///
/// solves the junction balances, which are then linear in the heads, and takes the flows Q'.
/// Statuses are checked between trials, on EPANET's schedule.
///
/// Tangents are kept from one call to the next, so call `reset` if the flows are replaced. Statuses
/// and settings may change freely. A trial allocates nothing unless it is traced or finds a fault.
class GradientSolver {
public:
    GradientSolver(const HydraulicModel& model, const State& state);
    GradientSolver(const GradientSolver&) = delete;
    GradientSolver& operator=(const GradientSolver&) = delete;

    void reset(const State& state) { links_.reset(state); }
    /// Takes up changes to the dimensions of pipes and valves in the network.
    void reload(const State& state, std::span<const Index> links) { links_.reload(state, links); }

    /// Solves the state in place, from its flows, and fills in the step's account of it.
    void solve(State& state, Step& step);

private:
    Balance iterate(State& state, Step& step);
    bool solve_heads(State& state, Step& step);
    Convergence update_flows(State& state, double relaxation, Step& step);
    [[nodiscard]] bool converged(const State& state, const Convergence& convergence) const;

    // Each returns whether it changed anything.
    bool move(State& state, Index link, const Position& position, Step& step);
    bool check_pressure_valves(State& state, Step& step);
    bool check_links(State& state, Step& step);
    bool check_pressure_switches(State& state, Step& step);
    bool release_valve_around(State& state, Index junction, Step& step);
    bool release_starving_valves(State& state, Step& step);
    bool drain_island(State& state, Index junction);
    bool drain_cut_off_zones(State& state);

    void drain(State& state, std::span<const Index> junctions);
    [[nodiscard]] bool is_dry(Index node) const { return node < dry_.size() && dry_[node]; }
    void total_flows(State& state, Step& step);
    void report_cut_off_zones(const State& state, Step& step);

    const HydraulicModel& model_;
    const ConvergenceOptions& options_;
    LaplacianSystem system_;
    LinkEquations links_;
    Outlets outlets_;
    SupplyZones zones_;
    std::vector<Index> self_acting_links_;
    std::vector<Index> pressure_switches_;  ///< Controls.
    bool traced_ = false;

    /// By junction: whether it lies in a zone that was found cut off in this step. Empty if none.
    std::vector<bool> dry_;
    std::vector<Index> drains_;  ///< The lowest junction of each such zone, held at no pressure.
    std::vector<double> imbalance_;  ///< By node.
};

}  // namespace caudal
