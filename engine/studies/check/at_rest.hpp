#pragma once

#include <optional>
#include <vector>

#include "engine/studies/design.hpp"

namespace caudal::check {

/// By junction: the pressure with no demand, full tanks and the pumps stopped. A zone that only
/// pumps supply has them at their shut-off head. None where no source reaches.
std::vector<std::optional<double>> pressures_at_rest(const Network& network,
                                                     const design::Data& data);

}  // namespace caudal::check
