#include "engine/surge/wall_creep.hpp"

#include <algorithm>

#include "engine/surge/wave_speed.hpp"

namespace caudal::surge {

WallCreep::WallCreep(const Network& network, const SurgeOptions& options, const Grid& grid,
                     double time_step) {
    for (const GridPipe& pipe : grid.pipes) {
        const PipeOptions& given = options.pipes[pipe.link];
        if (given.creep.empty()) {
            continue;
        }
        const double share = wall_share(given.wave_speed, network.hydraulics.specific_gravity);
        const Field heads = grid.head.subspan(pipe.first, pipe.reaches + 1);
        CreepingWall& wall = walls_.emplace_back();
        wall.first = pipe.first;
        for (const auto [retardation, compliance] : given.creep) {
            wall.terms.push_back({share * compliance, -std::expm1(-time_step / retardation)});
        }
        wall.steady_head.assign(heads.begin(), heads.end());
        wall.strain.resize(heads.size() * wall.terms.size());
    }
}

/// The wall feels the mean of the head before and after it has yielded, which keeps any step
/// stable.
void WallCreep::update(Grid& grid, GridSection section) {
    const std::span<const GridPipe> pipes = grid.pipes_of(section);
    for (auto next =
             std::ranges::lower_bound(walls_, pipes.front().first, {}, &CreepingWall::first);
         next != walls_.end() && next->first <= pipes.back().first; ++next) {
        CreepingWall& wall = *next;
        double yielding = 0.0;
        for (const Term& term : wall.terms) {
            yielding += term.relaxation * term.beta;
        }
        const std::size_t count = wall.terms.size();
        for (std::size_t point = 0; point < wall.steady_head.size(); ++point) {
            const std::span strain = std::span{wall.strain}.subspan(point * count, count);
            double& head = grid.head[wall.first + point];
            const double rise = head - wall.steady_head[point];
            double taken = yielding * rise;
            for (std::size_t term = 0; term < count; ++term) {
                taken -= wall.terms[term].relaxation * strain[term];
            }
            taken /= 1.0 + 0.5 * yielding;
            for (std::size_t term = 0; term < count; ++term) {
                const auto [beta, relaxation] = wall.terms[term];
                strain[term] += relaxation * (beta * (rise - 0.5 * taken) - strain[term]);
            }
            head -= taken;
        }
    }
}

}  // namespace caudal::surge
