#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "engine/hydraulics/control_timetable.hpp"
#include "engine/hydraulics/state.hpp"
#include "engine/hydraulics/topology.hpp"
#include "engine/model/pump_curve.hpp"
#include "engine/model/tank_shape.hpp"

namespace caudal {

struct PumpModel {
    Index link = 0;
    PumpCurve curve;
    std::vector<Point> efficiency;  ///< A fraction by flow; empty for the network's constant one.
};

struct TankModel {
    Index node = 0;
    TankShape shape;
    bool can_overflow = false;
};

/// A valid network with what every part of the solver derives from it: curves in SI, and lists that
/// spare each step a walk over all elements. The network must outlive it.
class HydraulicModel {
public:
    /// `shared` is made here unless it is given, and suits the network.
    explicit HydraulicModel(const Network& source, std::shared_ptr<const Topology> shared = {});

    /// The link must be a pump.
    [[nodiscard]] const PumpModel& pump_at(Index link) const { return pumps[ordinal_[link]]; }
    /// The link must be a GPV: its head loss by flow.
    [[nodiscard]] const std::vector<Point>& loss_curve_at(Index link) const {
        return loss_curves_[ordinal_[link]];
    }
    /// None unless the node is a tank whose level moves.
    [[nodiscard]] const TankModel* tank_at(Index node) const {
        return node < junctions ? nullptr : find_tank(node);
    }

    /// Whether flows vary between solutions, so that `Step::mean_flow` is what carries the water.
    [[nodiscard]] bool adapts_tanks() const {
        return network.hydraulics.tanks == TankScheme::adaptive && !tanks.empty();
    }

    [[nodiscard]] double pressure(const State& state, Index node) const {
        return state.head[node] - elevation[node];
    }
    /// The head at a link's start less that at its end.
    [[nodiscard]] double head_drop(const State& state, Index link) const {
        return state.head[topology->from[link]] - state.head[topology->to[link]];
    }

    /// Zero at a junction.
    [[nodiscard]] double throttle_at(const State& state, Index node) const {
        return node < junctions ? 0.0 : state.throttle[node - junctions];
    }
    /// The part of `head_drop` that the throttles of tanks take, if the link runs this way.
    [[nodiscard]] double throttle_loss(const State& state, Index link, bool is_forward) const {
        const double start = throttle_at(state, topology->from[link]);
        const double end = throttle_at(state, topology->to[link]);
        return is_forward ? std::max(end, 0.0) - std::min(start, 0.0)
                          : std::min(end, 0.0) - std::max(start, 0.0);
    }
    /// Whether it is a pump or a check valve.
    [[nodiscard]] bool is_one_way(Index link) const {
        return network.links[link].pump() != nullptr || network.links[link].is_check_valve();
    }

    /// Time zero, with first guesses for the flows.
    [[nodiscard]] State initial_state() const;
    /// 1 ft/s in a pipe or valve, a pump's design flow, or next to none in a closed link.
    [[nodiscard]] double first_guess(const State& state, Index link) const;

    const Network& network;
    std::shared_ptr<const Topology> topology;
    Index junctions = 0;
    Times times;  ///< Effective.
    ControlTimetable timetable;
    std::vector<double> elevation;
    std::vector<PumpModel> pumps;
    std::vector<TankModel> tanks;
    std::vector<Index> emitters;  ///< Junctions.
    bool has_leaks = false;
    std::vector<Index> valves;
    std::vector<Index> pressure_valves;  ///< PRVs and PSVs.
    std::vector<Index> flow_valves;      ///< FCVs.

private:
    [[nodiscard]] const TankModel* find_tank(Index node) const;
    void guess_leaks(State& state) const;

    std::vector<Index> ordinal_;  ///< By link: its place in `pumps` or `loss_curves_`.
    std::vector<std::vector<Point>> loss_curves_;
};

}  // namespace caudal
