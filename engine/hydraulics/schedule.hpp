#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/hydraulics/hydraulic_model.hpp"

namespace caudal {

/// What time patterns set: demands, reservoir heads and pump speeds.
class Schedule {
public:
    explicit Schedule(const HydraulicModel& model);

    /// Reads the network's demands again.
    void take_up_demands();

    /// Sets them for the state's time, with every demand delivered in full.
    void apply(State& state) const;

    /// The sum of all positive demands in a pattern period, in m3/s.
    [[nodiscard]] double system_demand(std::int64_t period) const;

private:
    struct Category {
        Index junction = 0;
        double base = 0.0;  ///< Times the model's multiplier.
    };

    /// The demands that follow one pattern.
    struct Group {
        std::optional<Index> pattern;
        std::vector<Category> categories;
        /// By junction, in place of `categories` where many junctions have one.
        std::vector<double> bases;
        double consumption = 0.0;  ///< Sum of the positive bases.
        double supply = 0.0;       ///< Sum of the negative ones.
    };

    const HydraulicModel& model_;
    std::vector<Group> groups_;
};

}  // namespace caudal
