#pragma once

#include <vector>

#include "engine/model/network.hpp"

namespace caudal {

/// The relation between a tank's head, in m, and its volume, in m3.
class TankShape {
public:
    /// The node must have `storage()`.
    TankShape(const Network& network, const Node& node);

    [[nodiscard]] double volume_at(double head) const;
    [[nodiscard]] double head_at(double volume) const;

    double min_head = 0.0;
    double max_head = 0.0;
    double min_volume = 0.0;
    double max_volume = 0.0;
    double area = 0.0;  ///< m2. With a volume curve, the mean over the curve.

private:
    std::vector<Point> volume_by_head_;  ///< Empty for a cylinder.
    std::vector<Point> head_by_volume_;
};

}  // namespace caudal
