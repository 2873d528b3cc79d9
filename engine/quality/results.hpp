#pragma once

#include <cstdint>
#include <vector>

// Quality is in the model's own unit: a concentration such as mg/L, hours, or percent. A mass is a
// quality times litres, and so in mg for mg/L.

namespace caudal {

/// The quality of every element at one time. All are empty if no analysis is run.
struct QualityValues {
    std::vector<double> node;
    std::vector<double> link;           ///< The mean over its volume.
    std::vector<double> reaction_rate;  ///< By link: the size of the change in a day.
};

struct MassBalance {
    double initial = 0.0;
    double inflow = 0.0;   ///< From reservoirs and sources.
    double outflow = 0.0;  ///< With demands, into reservoirs, and over the tops of tanks.
    double reacted = 0.0;  ///< Negative for growth.
    double stored = 0.0;   ///< Now in pipes and tanks.

    /// What has left, decayed or remains over what was there, entered or grew: 1 if nothing is
    /// lost.
    [[nodiscard]] double ratio() const {
        const double supplied = initial + inflow + (reacted < 0.0 ? -reacted : 0.0);
        const double found = outflow + stored + (reacted > 0.0 ? reacted : 0.0);
        return supplied != 0.0 ? found / supplied : 1.0;
    }
};

/// A chemical's masses since reporting began. Growth and decay both count as positive.
struct ReactionTotals {
    double bulk = 0.0;
    double wall = 0.0;
    double tank = 0.0;
    double source = 0.0;  ///< Added by sources.
};

struct QualitySummary {
    MassBalance balance;
    ReactionTotals totals;
    std::int64_t segments = 0;
};

}  // namespace caudal
