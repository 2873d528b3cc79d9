#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace caudal::svg {

/// A network's places in a figure, with y downwards.
struct MapLayout {
    double height = 0.0;
    bool is_schematic = false;  ///< The model has no coordinates.
    std::vector<Point> nodes;
    std::vector<std::vector<Point>> bends;  ///< By link, without those too close to be seen.
};

/// A node with no coordinates goes beside its neighbours. If none has any, the network is drawn as
/// a tree from its sources.
MapLayout plan_of(const Network& network);

}  // namespace caudal::svg
