#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "engine/hydraulics/conduit_table.hpp"
#include "engine/hydraulics/hydraulic_model.hpp"
#include "solvers/reduced_system.hpp"

namespace caudal {

/// The links' half of a trial: keeps each link's tangent in the linear system true to its flow,
/// status and setting.
///
/// Most links are conduits, done in vectors. *Devices* (pumps, PBVs, GPVs and FCVs) have laws of
/// their own, done one by one. An active PRV or PSV has no law: it holds one node's head, and
/// passes the flow that balanced that node in the trial before.
class LinkEquations {
public:
    LinkEquations(const HydraulicModel& model, ReducedSystem& system, const State& state);

    /// Takes up a state whose flows have been replaced.
    void reset(const State& state);
    /// Takes up the statuses and settings that have changed since the last trial.
    void synchronise(const State& state);
    /// Takes up one link's new status, setting or data.
    void refresh(const State& state, Index link);

    /// Takes up the new data of many links.
    void reload(const State& state, std::span<const Index> links);

    /// Adds to an open link's law a head loss that does not depend on its flow, in place of any
    /// earlier one. Such a link is done as a device. It must end at a tank.
    void throttle(const State& state, Index link, double loss);
    void release_throttles(const State& state);
    [[nodiscard]] bool is_throttled(Index link) const {
        return !throttle_.empty() && throttle_[link] != 0.0;
    }

    /// The flow of a link's tangent under the state's heads.
    [[nodiscard]] double next_flow(const State& state, Index link) const {
        return system_.offset(link) + system_.conductance(link) * model_.head_drop(state, link);
    }

    /// Adds the active pressure valves to the linear system.
    void hold_pressures(const State& state);
    /// Moves the flows to the heads just solved for. The state gets those of the direct links.
    FlowChange update(State& state, double relaxation);
    /// Gives the state the flows and heads of the trees and chains too, if it lacks them.
    void complete(State& state);

    /// Flattens each tangent whose conductance is above the limit. It still meets the law at the
    /// present flow, so the solution is the same.
    void limit_conductance(const State& state, double limit);

    /// For the next trial, takes from each closed link the trace of flow that its head drop drives.
    void seal_closed_links(const State& state);

    /// Solves one link's law for its flow, under the heads as they are.
    void fit_flow_to_heads(State& state, Index link);

    // How far a link is from its law after `update`, in m3/s and in m; zero if it obeys none.
    [[nodiscard]] double flow_error(const State& state, Index link) const;
    [[nodiscard]] double head_residual(const State& state, Index link) const;
    /// Whether its head residual is above `limit`. Quick where it is not.
    [[nodiscard]] bool is_off_law(const State& state, Index link, double limit) const {
        return std::abs(tangent_error(state, link)) > limit * system_.conductance(link) &&
               head_residual(state, link) > limit;
    }
    /// The first link whose head residual is greatest.
    [[nodiscard]] Index furthest_from_law(const State& state) const;

    /// Whether it is an open constant-power pump at a trace of flow, where its law is cut off at a
    /// closed link's gradient and gives no head.
    [[nodiscard]] bool is_stalling(const State& state, Index link) const;
    /// Whether it is a PRV, PSV or FCV, which fixes a head or flow when it is active.
    [[nodiscard]] bool regulates(Index link) const;
    [[nodiscard]] bool holds_pressure(const State& state, Index link) const;
    /// The node whose head a PRV or PSV controls.
    [[nodiscard]] Index held_node(Index link) const;

private:
    struct Held {
        Index link = 0;
        double flow = 0.0;
    };

    [[nodiscard]] double tangent_error(const State& state, Index link) const {
        return next_flow(state, link) - state.flow[link];
    }
    [[nodiscard]] Conduit conduit_of(const State& state, Index link) const;
    [[nodiscard]] std::optional<HeadLoss> device_law(const State& state, Index link) const;
    /// The law of a link that the table does not serve: a device, or one that is throttled.
    [[nodiscard]] std::optional<HeadLoss> own_law(const State& state, Index link) const;
    [[nodiscard]] HeadLoss law_of(const State& state, Index link) const;
    void set_tangent(Index link, double flow, HeadLoss law);
    /// Makes the link's next flow independent of the heads.
    void fix_flow(Index link, double flow);
    void load(const State& state, Index link);
    void update_own_law(const State& state, Index link, FlowChange& change);

    const HydraulicModel& model_;
    ReducedSystem& system_;
    ConduitTable conduits_;
    std::vector<Index> devices_;
    std::vector<Index> constant_power_pumps_;
    std::vector<Held> held_;
    std::vector<double> throttle_;  ///< m, by link. Empty until any is throttled.
    std::vector<Index> tank_links_;
    /// By link, for GPVs: whether the flow and the head drop were negative when they last agreed.
    std::vector<bool> faces_back_;
    mutable PowerMemo powers_;
    bool is_complete_ = true;
    // What the table was made from.
    std::vector<LinkStatus> status_;
    std::vector<std::optional<double>> valve_setting_;  ///< As `HydraulicModel::valves`.
};

}  // namespace caudal
