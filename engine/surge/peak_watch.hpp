#pragma once

#include <optional>
#include <vector>

#include "engine/surge/system.hpp"

namespace caudal::surge {

/// Tells when the peaks of a transient have passed.
///
/// They have passed when, in the last three quarters of the time since the events ended, no pipe's
/// range of pressure or of flow has widened, and no valve or device has a move still to make. A
/// quarter is what a slow oscillation needs: its second peak comes three times as late as its
/// first. The flows show a column that is still slowing while the heads stand still.
/// The water in each vessel and tower shows one that drains or fills too slowly to move the heads.
class PeakWatch {
public:
    /// `crossing` is the time in which a wave crosses the network. `patience` is how long the
    /// watch may last after the events. The system and the options must outlive it.
    PeakWatch(const System& system, const SurgeOptions& options, double crossing, double patience);

    /// Call it after each step.
    void observe(double time);

    /// Whether the peaks have passed, or the watch has given up.
    [[nodiscard]] bool is_over() const { return is_over_; }
    /// Why the worst may be still to come.
    [[nodiscard]] const std::optional<Diagnostic>& doubt() const { return doubt_; }
    /// The soonest that it can be over.
    [[nodiscard]] double earliest_end() const { return earliest_end_; }

private:
    struct HeadBand {
        double low = 0.0;
        double high = 0.0;
    };
    struct PipeRanges {
        HeadBand pressure;
        HeadBand flow;
        double margin = unbounded;
    };
    struct Snapshot {
        std::vector<PipeRanges> pipes;  ///< As `links_`.
        /// By device: the volumes that it can still give, and still take.
        std::vector<HeadBand> reserves;
        double swing = 0.0;           ///< The largest change of any head.
        std::vector<HeadBand> water;  ///< As `water_`.
        double time = 0.0;
    };

    [[nodiscard]] Snapshot snapshot(double time) const;
    void review(double time);
    [[nodiscard]] std::optional<Index> widening_pipe(bool is_last_chance) const;
    [[nodiscard]] bool is_drifting(std::size_t device, bool is_last_chance) const;
    [[nodiscard]] std::optional<Index> busy_node(bool is_last_chance) const;

    const System& system_;
    const SurgeOptions& options_;
    std::vector<Index> links_;  ///< The pipes that are simulated.
    std::vector<const double*> present_flows_;
    std::vector<HeadBand> flows_;
    std::vector<double> least_water_;  ///< By device, in the first half of the watch.
    std::vector<HeadBand> water_;  ///< By device, the least and the most since the events ended.
    std::vector<Snapshot> snapshots_;
    double events_end_;
    double next_age_;  ///< The time from the events' end to the next snapshot.
    double earliest_end_;
    double latest_end_;
    bool is_over_ = false;
    std::optional<Diagnostic> doubt_;
};

}  // namespace caudal::surge
