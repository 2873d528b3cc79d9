#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/hydraulics/state.hpp"
#include "engine/quality/coefficients.hpp"
#include "engine/quality/flow_order.hpp"
#include "engine/quality/kinetics.hpp"
#include "engine/quality/tank_mixing.hpp"
#include "engine/quality/true_flows.hpp"

// Lagrangian transport (Rossman and Boulos, 1996). In each step, node by node from upstream, every
// link that feeds the node takes in Q dt at one end and gives up as much at the other. What arrives
// mixes completely, and sources add to it.

namespace caudal {

/// The quality of the water that leaves a traced node.
inline constexpr double traced_percent = 100.0;

class Transport {
public:
    /// Water `reacts` unless it carries a conservative tracer.
    Transport(const Network& network, bool reacts);

    /// Turns the water of links that have reversed, and sorts the nodes again if it must.
    void set_flows(const State& hydraulics, QualityState& state);
    void forget_order() { is_sorted_ = false; }

    /// Reads the network's sources for a pattern period. It must come between `set_flows` and
    /// `carry`.
    void set_sources(std::int64_t period);
    void forget_sources() { sources_.reset(); }

    /// If water reacts, a junction that nothing enters follows the water in the pipes around it.
    void carry(QualityState& state, const Kinetics& kinetics, double seconds);
    void tidy_slow_pipes(QualityState& state) const;

private:
    /// A link that carries water.
    struct Feed {
        Index link = 0;
        Index upstream = 0;
        double flow = 0.0;  ///< m3/s
    };

    /// A node, with its place in `feeds_`.
    struct NodeVisit {
        Index node = 0;
        Index feeds_end = 0;  ///< Its feeds follow those of the stop before.
        /// m3/s of its own water that a junction gives up. Round-off may make it negative.
        double demand = 0.0;
        double supply = 0.0;  ///< m3/s of new water that enters a junction.
        /// A junction with no source, which mixes what its links bring and no more.
        bool is_plain = false;
    };

    struct Dose {
        SourceKind kind = SourceKind::concentration;
        double strength = 0.0;  ///< A quality, or quality times m3/s.
    };

    [[nodiscard]] bool only_mixes(Index node, double supply) const;
    void list_feeds(const State& hydraulics, const QualityState& state);
    void sweep(QualityState& state, const Kinetics& kinetics, double seconds);
    double serve(QualityState& state, const Kinetics& kinetics, const NodeVisit& stop,
                 Parcel inflow, double seconds);
    [[nodiscard]] double still_quality(const QualityState& state, const Kinetics& kinetics,
                                       Index node, double seconds) const;
    [[nodiscard]] double boost(const NodeVisit& stop, double quality) const;

    const Network& network_;
    Index junctions_;
    double tolerance_;
    double capacity_ = 0.0;  ///< m3, of all pipes and tanks.
    std::optional<Index> traced_;
    std::optional<std::vector<Index>> sources_;  ///< The nodes that have one.
    FlowOrder order_;
    TrueFlows flows_;
    bool is_sorted_ = false;
    std::vector<std::optional<TankMixing>> tanks_;  ///< By reservoir and tank.

    std::vector<NodeVisit> stops_;  ///< In flow order.
    /// By downstream stop. In one that leads to an earlier stop, `upstream` is `late`.
    std::vector<Feed> feeds_;
    std::vector<Feed> late_feeds_;  ///< Those links again: they are filled at the end of the step.

    // By node
    std::vector<double> outflow_;   ///< m3/s, through links and demand.
    std::vector<Dose> doses_;       ///< Of no strength where there is no source.
    std::vector<double> released_;  ///< The quality that leaves in this step.
};

}  // namespace caudal
