#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace caudal::svg {

/// Where `plan_of` puts each node, in map units and before it is fitted into a figure.
std::vector<Point> places_of(const Network& network);

}  // namespace caudal::svg
