#pragma once

#include <cstdint>
#include <map>
#include <tuple>

#include "engine/hydraulics/hydraulic_model.hpp"
#include "engine/hydraulics/step.hpp"

namespace caudal {

/// Adds to a solved step whatever an engineer should know before trusting it.
void inspect(const HydraulicModel& model, const State& state, Step& step);

/// Gathers a run's findings into one diagnostic for each cause and element.
class FindingLog {
public:
    FindingLog() = default;
    /// Goes on from the diagnostics of an earlier log.
    explicit FindingLog(Diagnostics earlier);

    void add(const HydraulicModel& model, const State& state, const Step& step);

    Diagnostics diagnostics;  ///< In order of first appearance.

private:
    std::map<std::tuple<Code, int, Index>, std::size_t> place_;
};

}  // namespace caudal
