#pragma once

#include <vector>

#include "engine/surge/grid.hpp"

namespace caudal::surge {

/// The delayed strain of a plastic wall, as Kelvin-Voigt elements. With h the change of head since
/// the steady state, each stores water as a further head y would:
///
///     tau dy/dt + y = beta h,    dh/dt + (a^2 / (g A)) dQ/dx + sum of dy/dt = 0
///
/// Here beta is the element's compliance over the wall's instantaneous one, times the wall's share
/// of the pipe's elasticity. What a point's wall takes up in a step lowers both characteristics
/// that leave the point.
class WallCreep {
public:
    WallCreep() = default;
    WallCreep(const Network& network, const SurgeOptions& options, const Grid& grid,
              double time_step);

    /// Once for each step, just before the section is swept.
    void update(Grid& grid, GridSection section);

private:
    struct Term {
        double beta = 0.0;
        double relaxation = 0.0;  ///< The share of the way to beta h that y goes in a step.
    };
    struct CreepingWall {
        std::size_t first = 0;  ///< Its first point in the grid.
        std::vector<Term> terms;
        std::vector<double> steady_head;
        std::vector<double> strain;  ///< y, by point and then by term.
    };

    std::vector<CreepingWall> walls_;  ///< In the order of the grid.
};

}  // namespace caudal::surge
