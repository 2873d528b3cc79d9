#include "engine/surge/replay/wave_frames.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/surge/system.hpp"

namespace caudal::surge {
namespace {

double highest_pressure(const RoutePoint& point) {
    return point.station.head.max.value - point.station.elevation;
}

double lowest_pressure(const RoutePoint& point) {
    return point.station.head.min.value - point.station.elevation;
}

std::vector<RoutePoint> points_along(const Network& network, const SurgeSummary& summary,
                                     Index node, std::span<const Index> links) {
    std::vector<RoutePoint> points;
    double chainage = 0.0;
    for (const Index at : links) {
        const Link& link = network.links[at];
        const bool is_forward = link.from == node;
        node = is_forward ? link.to : link.from;
        const auto pipe = std::ranges::find(summary.pipes, at, &PipeResult::link);
        if (pipe == summary.pipes.end()) {
            continue;
        }
        const double length = link.pipe()->length;
        const std::size_t count = pipe->stations.size();
        for (std::size_t step = 0; step < count; ++step) {
            const std::size_t place = is_forward ? step : count - 1 - step;
            const double distance = pipe->stations[place].distance;
            RoutePoint point{chainage + (is_forward ? distance : length - distance),
                             at,
                             pipe->stations[place],
                             {}};
            if (place == 0 || place + 1 == count) {
                point.node = place == 0 ? link.from : link.to;
            }
            points.push_back(point);
        }
        chainage += length;
    }
    return points;
}

/// Keeps the route's ends, and of each stretch its extremes and a node or else its middle.
std::vector<RoutePoint> thinned(std::vector<RoutePoint> all) {
    if (all.size() <= WaveFrames::most_points) {
        return all;
    }
    constexpr std::size_t stretches = (WaveFrames::most_points - 2) / 3;
    std::set<const RoutePoint*> kept{&all.front(), &all.back()};
    for (std::size_t at = 0; at < stretches; ++at) {
        const std::size_t first = at * all.size() / stretches;
        const auto stretch =
            std::span{all}.subspan(first, (at + 1) * all.size() / stretches - first);
        const auto node = std::ranges::find_if(
            stretch, [](const RoutePoint& point) { return point.node.has_value(); });
        kept.insert({&*std::ranges::max_element(stretch, {}, highest_pressure),
                     &*std::ranges::min_element(stretch, {}, lowest_pressure),
                     node != stretch.end() ? &*node : &stretch[stretch.size() / 2]});
    }
    std::vector<RoutePoint> points;
    points.reserve(kept.size());
    for (const RoutePoint* point : kept) {
        points.push_back(*point);
    }
    return points;
}

/// Frame k is at step a k + b k^3. With a alone, the wave crosses the route in thirty frames, and b
/// is what it takes to reach the end of the run.
std::set<std::int64_t> steps_to_keep(const SurgeOptions& options, const SurgeSummary& summary,
                                     std::span<const RoutePoint> points) {
    constexpr double frames_a_crossing = 30.0;
    constexpr int last = WaveFrames::most_times - 3;
    double crossing = 0.0;
    for (std::size_t at = 1; at < points.size(); ++at) {
        crossing += (points[at].chainage - points[at - 1].chainage) /
                    options.pipes[points[at].link].wave_speed;
    }
    const double a = std::max(1.0, std::round(crossing / frames_a_crossing / summary.time_step));
    const double b =
        std::max(0.0, static_cast<double>(summary.steps) - a * last) / std::pow(last, 3);
    std::set<std::int64_t> steps;
    const auto keep = [&](double step) {
        steps.insert(std::min<std::int64_t>(std::llround(step), summary.steps));
    };
    for (int frame = 0; frame <= last; ++frame) {
        keep(a * frame + b * std::pow(frame, 3));
    }
    keep(std::ranges::max(points, {}, highest_pressure).station.head.max.time / summary.time_step);
    keep(std::ranges::min(points, {}, lowest_pressure).station.head.min.time / summary.time_step);
    return steps;
}

/// As in the envelopes, a place between grid points takes its head from those on either side.
double head_at(const System& system, const RoutePoint& point) {
    const LinkParts& parts = system.links[point.link];
    const Index reaches = parts.grid_pipe ? parts.fit.reaches : 1;
    const auto head = [&](Index reach) {
        if (!parts.grid_pipe || reach == 0 || reach == reaches) {
            return system.joints[reach == 0 ? parts.from : parts.to].head;
        }
        return system.grid.head[system.grid.pipes[*parts.grid_pipe].first + reach];
    };
    const double place = point.station.distance / parts.profile.back().x * reaches;
    const Index before = std::min(static_cast<Index>(place), reaches - 1);
    const double between = std::lerp(head(before), head(before + 1), place - before);
    return system.medium.cavities
               ? std::max(between, point.station.elevation + system.medium.vapour)
               : between;
}

}  // namespace

WaveFrames replay_wave(const Network& network, const SurgeOptions& options,
                       const SurgeSummary& summary, Index start, std::span<const Index> links,
                       const Progress& progress) {
    WaveFrames frames{thinned(points_along(network, summary, start, links)), {}, {}};
    if (frames.points.empty()) {
        return frames;
    }
    Diagnostics said_before;
    const Start steady{network, options, said_before};
    System system{steady, options, summary.time_step, said_before};
    std::int64_t step = 0;
    for (const std::int64_t wanted : steps_to_keep(options, summary, frames.points)) {
        while (step < wanted) {
            system.advance(static_cast<double>(++step) * summary.time_step);
        }
        frames.times.push_back(static_cast<double>(step) * summary.time_step);
        for (const RoutePoint& point : frames.points) {
            frames.heads.push_back(static_cast<float>(head_at(system, point)));
        }
        if (progress && !progress(frames.times.back() / summary.duration)) {
            return {};
        }
    }
    return frames;
}

}  // namespace caudal::surge
