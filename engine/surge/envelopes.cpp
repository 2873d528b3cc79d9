#include "engine/surge/envelopes.hpp"

namespace caudal::surge {
namespace {

std::vector<PipeStation> grid_stations(const System& system, Index link) {
    const LinkParts& parts = system.links[link];
    const Grid& grid = system.grid;
    const NodeResult& first = system.joints[parts.from].result;
    const NodeResult& last = system.joints[parts.to].result;
    const double length = parts.profile.back().x;
    std::vector<PipeStation> stations;
    stations.reserve(parts.fit.reaches + parts.profile.size());
    stations.push_back({0.0, parts.profile.front().y, first.head, first.max_cavity});
    for (Index reach = 1; parts.grid_pipe && reach < parts.fit.reaches; ++reach) {
        const GridPipe& pipe = grid.pipes[*parts.grid_pipe];
        const std::size_t at = pipe.first + reach;
        const double share = static_cast<double>(reach) / parts.fit.reaches;
        PipeStation station{share * length,
                            interpolate(parts.profile, share * length),
                            {std::lerp(first.head.initial, last.head.initial, share),
                             {grid.max_head[at], grid.max_time[at]},
                             {grid.min_head[at], grid.min_time[at]}}};
        if (grid.has_cavities() && grid.min_head[at] < station.elevation) {
            // The gas is largest at the lowest head. As at a joint, its volume in air is left out.
            station.max_cavity = system.medium.time_step * pipe.gas *
                                 (1.0 / std::max(grid.min_head[at] - grid.vapour_head[at], 1e-12) +
                                  1.0 / system.medium.vapour);
        }
        stations.push_back(station);
    }
    stations.push_back({length, parts.profile.back().y, last.head, last.max_cavity});
    return stations;
}

/// A summit or a dip between grid points takes its heads from those on either side.
void add_bends(const System& system, std::span<const Point> profile,
               std::vector<PipeStation>& stations) {
    for (const auto [distance, elevation] :
         profile.subspan(1, std::max(profile.size(), std::size_t{2}) - 2)) {
        const auto after = std::ranges::lower_bound(stations, distance, {}, &PipeStation::distance);
        if (after->distance == distance) {
            continue;
        }
        const PipeStation& before = *(after - 1);
        const double share = (distance - before.distance) / (after->distance - before.distance);
        Envelope head = share < 0.5 ? before.head : after->head;
        head.initial = std::lerp(before.head.initial, after->head.initial, share);
        head.max.value = std::lerp(before.head.max.value, after->head.max.value, share);
        head.min.value = std::lerp(before.head.min.value, after->head.min.value, share);
        if (system.medium.cavities) {
            head.min.value = std::max(head.min.value, elevation + system.medium.vapour);
        }
        stations.insert(after, {distance, elevation, head});
    }
}

/// Moves a pipe's limits to where they leave its peaks the room of its tightest places.
void excuse_rest(const Network& network, const SurgeOptions& options, PipeResult& pipe) {
    double above = unbounded;
    double below = unbounded;
    for (const PipeStation& station : pipe.stations) {
        const auto [lower, upper] = limits_at(network, options, pipe.link, station);
        above = std::min(above, upper - (station.head.max.value - station.elevation));
        below = std::min(below, station.head.min.value - station.elevation - lower);
    }
    pipe.upper_limit = pipe.highest.pressure + above;
    pipe.lower_limit = pipe.lowest.pressure - below;
}

void judge_pipe(const Network& network, const SurgeOptions& options, PipeResult& pipe) {
    const PipeOptions& limits = options.pipes[pipe.link];
    pipe.rest_highest = -unbounded;
    pipe.rest_lowest = unbounded;
    for (const PipeStation& station : pipe.stations) {
        pipe.rest_highest = std::max(pipe.rest_highest, station.head.initial - station.elevation);
        pipe.rest_lowest = std::min(pipe.rest_lowest, station.head.initial - station.elevation);
    }
    pipe.upper_limit = limits.rating.value_or(unbounded);
    pipe.lower_limit = limits.min_pressure.value_or(-unbounded);
    pipe.fails_at_rest =
        pipe.rest_highest > pipe.upper_limit || pipe.rest_lowest < pipe.lower_limit;
    if (pipe.fails_at_rest && options.excuses_rest) {
        excuse_rest(network, options, pipe);
    }
    if (const double room = std::min(pipe.room_above(), pipe.room_below()); room < unbounded) {
        pipe.margin = room;
    }
}

PipeResult pipe_result(const System& system, const SurgeOptions& options, Index link) {
    const Link& data = system.network.links[link];
    const LinkParts& parts = system.links[link];
    PipeResult pipe{
        link, parts.fit.treatment, parts.fit.reaches, parts.fit.wave_speed, {}, {}, {}, 0.0, {}};
    if (pipe.treatment == Treatment::left_out) {
        return pipe;
    }
    pipe.stations = grid_stations(system, link);
    add_bends(system, parts.profile, pipe.stations);
    pipe.highest.pressure = -unbounded;
    pipe.lowest.pressure = unbounded;
    for (const PipeStation& station : pipe.stations) {
        std::optional<Index> node;
        if (&station == &pipe.stations.front() && parts.from == data.from) {
            node = data.from;
        } else if (&station == &pipe.stations.back() && parts.to == data.to) {
            node = data.to;
        }
        const auto peak = [&](Extreme head) {
            return PressurePeak{head.value - station.elevation, head.time, link, station.distance,
                                node};
        };
        if (peak(station.head.max).pressure > pipe.highest.pressure) {
            pipe.highest = peak(station.head.max);
        }
        if (peak(station.head.min).pressure < pipe.lowest.pressure) {
            pipe.lowest = peak(station.head.min);
        }
        pipe.max_cavity = std::max(pipe.max_cavity, station.max_cavity);
    }
    judge_pipe(system.network, options, pipe);
    return pipe;
}

}  // namespace

StationLimits limits_at(const Network& network, const SurgeOptions& options, Index link,
                        const PipeStation& station) {
    const PipeOptions& pipe = options.pipes[link];
    StationLimits limits{pipe.min_pressure.value_or(-unbounded), pipe.rating.value_or(unbounded)};
    const double at_rest = station.head.initial - station.elevation;
    if (options.excuses_rest && at_rest > limits.upper) {
        limits.upper = unbounded;
    }
    if (options.excuses_rest && at_rest < limits.lower) {
        limits.lower = std::min(limits.lower, options.site.vapour_head(network) + boiling_band);
    }
    return limits;
}

void collect_envelopes(const System& system, const SurgeOptions& options, SurgeSummary& summary) {
    const auto include = [&](const Envelope& head, double cavity) {
        summary.max_head_change = std::max({summary.max_head_change, head.max.value - head.initial,
                                            head.initial - head.min.value});
        summary.max_cavity = std::max(summary.max_cavity, cavity);
    };
    for (Index node = 0; node < system.network.nodes.size(); ++node) {
        summary.nodes.push_back(system.joints[node].result);
        include(summary.nodes.back().head, summary.nodes.back().max_cavity);
    }
    for (Index link = 0; link < system.links.size(); ++link) {
        if (system.network.links[link].pipe() == nullptr) {
            continue;
        }
        const PipeResult& pipe = summary.pipes.emplace_back(pipe_result(system, options, link));
        if (pipe.stations.empty()) {
            continue;
        }
        for (const PipeStation& station : pipe.stations) {
            include(station.head, station.max_cavity);
        }
        if (!summary.highest || pipe.highest.pressure > summary.highest->pressure) {
            summary.highest = pipe.highest;
        }
        if (!summary.lowest || pipe.lowest.pressure < summary.lowest->pressure) {
            summary.lowest = pipe.lowest;
        }
        if (pipe.margin) {
            summary.margin = std::min(summary.margin.value_or(unbounded), *pipe.margin);
        }
    }
}

}  // namespace caudal::surge
