#pragma once

#include "engine/hydraulics/state.hpp"
#include "engine/quality/kinetics.hpp"
#include "engine/quality/state.hpp"
#include "engine/quality/transport.hpp"

namespace caudal {

/// Water quality, in step with the hydraulics:
///
///     do {
///         hydraulics.solve();
///         quality.set_flows(hydraulics.state());
///         span = hydraulics.advance();
///         quality.advance(span);
///     } while (span > 0);
///
/// The network must be valid and must outlive the simulation. Edits to sources and their patterns
/// take effect at the next `advance`, and a new source after `take_up_sources`. To take up other
/// changes to its values, make a new simulation, `restore` the state and set the flows again.
///
/// If the model asks for no analysis, only the time moves: nodes keep their initial quality.
class QualitySimulation {
public:
    explicit QualitySimulation(const Network& network);

    /// Holds these flows until the next call. Reads `flow`, `status` and `outflow` alone, and keeps
    /// no reference to them.
    void set_flows(const State& hydraulics);

    /// Moves on by `span`, in steps of `time_step()` and a shorter one for what is left. Flows must
    /// have been set.
    void advance(Seconds span);

    void take_up_sources() { transport_.forget_sources(); }

    [[nodiscard]] Seconds time_step() const { return times_.quality_step; }
    [[nodiscard]] Seconds time() const { return state_.time; }

    /// For a tank, that of the water at its outlet.
    [[nodiscard]] double node_quality(Index node) const { return state_.quality[node]; }
    /// The mean over the link's volume or, if it holds no water, of its two nodes.
    [[nodiscard]] double link_quality(Index link) const;
    /// The size of a chemical's change in a day, at the rate of the last step.
    [[nodiscard]] double reaction_rate(Index link) const { return state_.reaction_rate[link]; }
    /// All that the node's source has added so far.
    [[nodiscard]] double source_mass(Index node) const { return state_.source_mass[node]; }

    /// Fills in the values of every element.
    void read(QualityValues& values) const;
    /// Walks every segment.
    [[nodiscard]] QualitySummary summary() const;

    [[nodiscard]] const QualityState& state() const { return state_; }
    /// Goes on from a state of the same network. Set the flows next.
    void restore(const QualityState& state);
    /// As `restore`, but `edit` changes the state in place.
    template <class Edit>
    void edit_state(Edit edit) {
        edit(state_);
        transport_.forget_order();
    }

private:
    [[nodiscard]] bool is_off() const { return network_.quality.analysis == QualityAnalysis::none; }

    const Network& network_;
    Times times_;  ///< Effective.
    QualityState state_;
    Kinetics kinetics_;
    Transport transport_;
};

}  // namespace caudal
