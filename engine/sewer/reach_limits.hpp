#pragma once

#include "engine/sewer/design.hpp"
#include "engine/sewer/rules.hpp"
#include "engine/studies/check/judge.hpp"

namespace caudal::sewer {

/// From `low` to `high`, in steps of level.
struct StepRange {
    std::int64_t low = 0;
    std::int64_t high = -1;

    [[nodiscard]] std::int64_t size() const { return high < low ? 0 : high - low + 1; }
    /// Of a step that it holds, counted from the lowest.
    [[nodiscard]] std::size_t place(std::int64_t step) const {
        return static_cast<std::size_t>(step - low);
    }
    [[nodiscard]] std::size_t places() const { return place(low + size()); }
    [[nodiscard]] bool holds(std::int64_t step) const { return step >= low && step <= high; }
};

/// The steps that lie between two heights, either of which may be infinite.
StepRange steps_between(double low, double high, double step);

/// What a design asks of a reach. A search for a conflict leaves some of it out.
struct ReachDemands {
    std::vector<const SewerRule*> rules;
    bool has_capacity = true;
    bool has_inlets = true;
    bool has_outfall = true;
    bool has_cover = true;  ///< The least cover of the basis, where none of `cover_rules` sets one.
    std::vector<const SewerRule*> cover_rules;  ///< All that there are, left out or not.
};

/// What the pipes that enter a manhole must clear, above the invert of the pipe that leaves and
/// with the manhole's loss.
struct EntryHeights {
    double crown = 0.0;  ///< With their crowns.
    double water = 0.0;  ///< With the highest water that they may have.
};

/// What every reach of a search has in common.
struct DesignSetting {
    const SewerSystem& layout;
    const SewerTree& tree;
    const FlowBasis& flows;
    const DesignBasis& basis;
};

/// The levels at which one pipe of the catalogue may be laid in one reach.
class ReachLimits {
public:
    /// The demands must be met at each of the `cases` of flow.
    ReachLimits(const DesignSetting& setting, const ReachDemands& demands, Index reach,
                const SewerPipe& pipe, std::span<const DesignFlows> cases);

    /// Of the invert at one of its manholes.
    [[nodiscard]] StepRange levels_at(Index manhole) const;
    /// The falls within a range that meet the rules on slope and on uniform flow.
    [[nodiscard]] std::vector<StepRange> falls_within(StepRange range);
    [[nodiscard]] EntryHeights entry_heights() const;

    /// In m, of its drop into the manhole below.
    Point drop;
    /// Likewise in bores of a larger pipe that enters beside it.
    Point side_drop;
    /// In m, the greatest depth that its profile may have.
    double highest_water = 0.0;

private:
    using Standings = std::vector<check::Standing>;

    [[nodiscard]] ReachView view_of(const DesignFlows& flows) const;
    [[nodiscard]] Point bounds_of(SewerMetric::Basis basis) const;
    [[nodiscard]] double pool_height(double deepest) const;
    Standings standings_at(std::int64_t fall);
    void add_falls(std::int64_t low, const Standings& at_low, std::int64_t high,
                   const Standings& at_high, std::vector<StepRange>& falls);

    const DesignSetting& setting_;
    const ReachDemands& demands_;
    std::span<const DesignFlows> cases_;
    Reach trial_;
    std::vector<const SewerRule*> rules_;  ///< Those that cover the trial.
    Point cover_;
};

}  // namespace caudal::sewer
