#pragma once

#include <optional>
#include <vector>

#include "engine/surge/selection.hpp"

// The designs that a selection stands for.

namespace caudal::surge {

struct Design {
    DesignName name;
    std::optional<double> cost;
    std::vector<SurgeEvent> events;
    std::vector<Device> devices;
    bool is_failure_case = false;
};

bool has_variable(const Design& design, Variable variable);
/// A stroke keeps its shape and its start.
Design with_value(Design design, Variable variable, double value);

/// The study itself and its alternatives, each in every style. A search starts from these.
std::vector<Design> basic_designs(const SurgeOptions& options, const DesignSelection& selection);
/// Each of `designs` at every closure time and volume, and with each of its devices failed.
std::vector<Design> swept_designs(const Network& network, std::vector<Design> designs,
                                  const DesignSelection& selection);

}  // namespace caudal::surge
