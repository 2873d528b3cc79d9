#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "engine/hydraulics/hydraulic_model.hpp"

namespace caudal {

/// Numbers this close count as equal: in the model's units in a premise, in feet or cfs in an
/// action.
inline constexpr double rule_tolerance = 1e-3;

/// Values of what a premise tests. By default, all of them.
struct ValueRange {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();

    /// Without touching either end. Nothing surrounds what is not a number.
    [[nodiscard]] bool surrounds(ValueRange other) const {
        return low < other.low && other.high < high;
    }
    void narrow_to(ValueRange other) {
        low = std::max(low, other.low);
        high = std::min(high, other.high);
    }
};

/// Judges the premises of rules on the `span` seconds that end in `state`.
class PremiseJudge {
public:
    PremiseJudge(const HydraulicModel& model, const Units& units, const State& state, Seconds span,
                 double system_demand)
        : model_{model}, units_{units}, state_{state}, span_{span}, system_demand_{system_demand} {}

    [[nodiscard]] bool holds(const Premise& premise) const;

    /// What the premise tests, as it stands: one value, or for a time the whole span. Not a number
    /// if there is no value, or if the clock has passed midnight.
    [[nodiscard]] ValueRange reading(const Premise& premise) const;

    /// `holds` will give the same answer on any reading that this surrounds.
    [[nodiscard]] ValueRange steady_range(const Premise& premise) const;

private:
    /// The first and last second of the span, on the clock that the premise reads.
    [[nodiscard]] std::pair<Seconds, Seconds> span_for(const Premise& premise) const;
    [[nodiscard]] bool time_holds(const Premise& premise, Seconds time) const;
    [[nodiscard]] bool is_crossing(const Premise& premise, double excess, double slack) const;
    [[nodiscard]] double margin(const Premise& premise) const;
    [[nodiscard]] std::optional<LinkStatus> status_for(const Premise& premise) const;
    [[nodiscard]] std::optional<double> measure(const Premise& premise) const;
    [[nodiscard]] std::optional<double> time_to_limit(Index node, bool filling) const;

    const HydraulicModel& model_;
    const Units& units_;
    const State& state_;
    Seconds span_;
    double system_demand_;  ///< m3/s that consumers asked for.
};

}  // namespace caudal
