#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/surge/friction.hpp"
#include "engine/surge/joint.hpp"

// The method of characteristics, with B = a / (g A) and a reach's resistance r taken at the foot of
// each characteristic:
//
//     C+ from the point before:  H = (H + (B - e) Q)_before - (B + r - e) Q
//     C- from the point after:   H = (H - (B - e) Q)_after  + (B + r - e) Q
//
// With e = r / 2 the loss is r times the mean of the two flows, which is exact across a front that
// stops the flow. Holding e to B / 2 or less keeps it stable however rough the pipe.

namespace caudal::surge {

/// One value for each point of a grid.
using Field = std::span<double>;

struct GridPipe {
    Index link = 0;
    Index from = 0;  ///< Joints.
    Index to = 0;
    Index reaches = 0;
    double impedance = 0.0;
    ReachFriction friction;
    double flow = 0.0;      ///< In the steady state.
    double gas = 0.0;       ///< Of each inner point, over the time step.
    std::size_t first = 0;  ///< Its first point in the grid.
    PipeEnd* start = nullptr;
    PipeEnd* end = nullptr;

    [[nodiscard]] std::size_t last() const { return first + reaches; }
};

/// Neighbours among the grid's pipes that are advanced together. They fit a core's cache, and share
/// no memory with another section.
struct GridSection {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// The points of all pipes in flat arrays, which a step changes in place.
///
/// Between steps the arrays hold only the inner points. A pipe's last vector runs over its end, and
/// as far as the next pipe's start, so the ends are kept in `PipeEnd`s until `restore_ends`.
struct Grid {
    /// Points in a cache line, and in the widest vector.
    static constexpr std::size_t line = 8;
    /// A section ends with the pipe that brings it to so many.
    static constexpr std::size_t section_points = 1024;

    Grid() = default;
    Grid(const Grid&) = delete;
    Grid& operator=(const Grid&) = delete;

    /// Lays out the pipes in their steady state, and gives each joint its ends of them.
    void fill(std::span<Joint> joints, bool with_cavities, Friction kind);

    /// Starts a step: copies what the joints have answered to the points at the pipes' ends.
    void restore_ends(GridSection section) const;

    [[nodiscard]] std::span<const GridPipe> pipes_of(GridSection section) const {
        return std::span{pipes}.subspan(section.begin, section.end - section.begin);
    }
    [[nodiscard]] bool has_cavities() const { return !volume.empty(); }

    std::vector<GridPipe> pipes;
    std::vector<GridSection> sections;
    std::size_t points = 0;  ///< Without the idle ones between pipes.
    Friction friction = Friction::steady;

    Field head, flow;
    /// The flow on the upstream side of each point, which a growing cavity sets apart from `flow`.
    /// Without cavities they are one array.
    Field inflow;
    Field resistance;     ///< Of a reach; empty with steady friction.
    Field unsteady_loss;  ///< Of a reach; empty without unsteady friction.
    /// The head at vapour pressure, and the gas's volume over the time step.
    Field vapour_head, volume;
    Field max_head, max_time, min_head, min_time;

private:
    std::size_t lay_out();
    void allocate(std::span<Field* const> fields, std::size_t size);
    void connect(std::span<Joint> joints);

    std::vector<double> memory_;
    std::vector<PipeEnd> ends_;  ///< In the order of their joints.
};

}  // namespace caudal::surge
