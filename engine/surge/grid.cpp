#include "engine/surge/grid.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "engine/surge/sweep.hpp"

namespace caudal::surge {

/// Each pipe's first inner point starts a vector. Returns the size of a field.
std::size_t Grid::lay_out() {
    const std::size_t width = sweep_width();
    std::size_t size = 0;
    for (std::size_t index = 0; index < pipes.size();) {
        const std::size_t begin = index;
        std::size_t next = size + line - 1;
        for (; index < pipes.size() && next < size + section_points; ++index) {
            pipes[index].first = next;
            next += (pipes[index].reaches + width) / width * width;
            points += pipes[index].reaches + 1;
        }
        sections.push_back({begin, index});
        size = (next + width + line) / line * line;  // A last vector may overrun.
    }
    return size;
}

/// Each field starts on a cache line, and at another place in its page than the others do: a sweep
/// reads them all at the same index, and they would compete for the same sets of the cache.
void Grid::allocate(std::span<Field* const> fields, std::size_t size) {
    constexpr std::size_t page = 64 * line;
    const std::size_t stride = (size + page) / page * page + 7 * line;
    memory_.assign(stride * fields.size() + line, 0.0);
    void* first = memory_.data();
    std::size_t bytes = memory_.size() * sizeof(double);
    auto* next = static_cast<double*>(std::align(line * sizeof(double), 1, first, bytes));
    for (Field* field : fields) {
        *field = {std::exchange(next, next + stride), size};
    }
}

void Grid::connect(std::span<Joint> joints) {
    std::vector<std::size_t> counts(joints.size());
    for (const GridPipe& pipe : pipes) {
        ++counts[pipe.from];
        ++counts[pipe.to];
    }
    ends_.resize(2 * pipes.size());
    PipeEnd* next = ends_.data();
    for (std::size_t joint = 0; joint < joints.size(); ++joint) {
        joints[joint].ends = {std::exchange(next, next + counts[joint]), counts[joint]};
    }
    const auto new_end = [&](Index joint, double outflow) {
        PipeEnd& end = joints[joint].ends.last(counts[joint]--).front();
        end = {.head = joints[joint].head, .flow = outflow};
        return &end;
    };
    for (GridPipe& pipe : pipes) {
        pipe.start = new_end(pipe.from, pipe.flow);
        pipe.end = new_end(pipe.to, -pipe.flow);
    }
}

void Grid::fill(std::span<Joint> joints, bool with_cavities, Friction kind) {
    friction = kind;
    std::vector fields{&head, &flow, &max_head, &min_head, &max_time, &min_time};
    if (with_cavities) {
        fields.insert(fields.end(), {&inflow, &vapour_head, &volume});
    }
    if (friction != Friction::steady) {
        fields.push_back(&resistance);
    }
    if (friction == Friction::unsteady) {
        fields.push_back(&unsteady_loss);
    }
    allocate(fields, lay_out());
    inflow = with_cavities ? inflow : flow;
    connect(joints);
    // Nothing widens the envelope of an end or of an idle point.
    std::ranges::fill(max_head, HUGE_VAL);
    std::ranges::fill(min_head, -HUGE_VAL);
    for (const GridPipe& pipe : pipes) {
        const double slope = (pipe.end->head - pipe.start->head) / pipe.reaches;
        for (Index reach = 0; reach <= pipe.reaches; ++reach) {
            const std::size_t point = pipe.first + reach;
            head[point] = pipe.start->head + slope * reach;
            flow[point] = inflow[point] = pipe.flow;
            if (reach > 0 && reach < pipe.reaches) {
                max_head[point] = min_head[point] = head[point];
            }
        }
    }
}

void Grid::restore_ends(GridSection section) const {
    for (const GridPipe& pipe : pipes_of(section)) {
        head[pipe.first] = pipe.start->head;
        head[pipe.last()] = pipe.end->head;
        flow[pipe.first] = inflow[pipe.first] = pipe.start->flow;
        flow[pipe.last()] = inflow[pipe.last()] = -pipe.end->flow;
    }
}

}  // namespace caudal::surge
