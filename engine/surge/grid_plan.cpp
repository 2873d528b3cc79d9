#include "engine/surge/grid_plan.hpp"

#include <algorithm>
#include <cmath>

#include "engine/surge/curves.hpp"
#include "engine/surge/refusal.hpp"

namespace caudal::surge {
namespace {

constexpr double max_count = 2e9;  // Of steps, and of grid points.

struct Crossing {
    double time = 0.0;
    double length = 0.0;
};

/// The time that a wave takes along each pipe, shortest first.
std::vector<Crossing> crossings_of(const Network& network, const SurgeOptions& options) {
    std::vector<Crossing> crossings;
    for (Index link = 0; link < network.links.size(); ++link) {
        if (const Pipe* pipe = network.links[link].pipe()) {
            crossings.push_back({pipe->length / options.pipes[link].wave_speed, pipe->length});
        }
    }
    std::ranges::sort(crossings, {}, &Crossing::time);
    return crossings;
}

double points_at(const Network& network, const SurgeOptions& options, double time_step) {
    double points = 0.0;
    for (Index link = 0; link < network.links.size(); ++link) {
        if (const Pipe* pipe = network.links[link].pipe()) {
            points += pipe->length / (options.pipes[link].wave_speed * time_step) + 2.0;
        }
    }
    return points;
}

/// The crossing time below which lies this share of the length.
double crossing_at(const std::vector<Crossing>& crossings, double share) {
    double rest = 0.0;
    for (const Crossing& each : crossings) {
        rest += share * each.length;
    }
    for (const Crossing& each : crossings) {
        if (rest -= each.length; rest < 0.0) {
            return each.time;
        }
    }
    return crossings.back().time;
}

/// For planning a run that lasts until its peaks have passed.
double expected_duration(const SurgeOptions& options) {
    constexpr double usual_aftermath = 60.0;  // s
    return options.duration > 0.0 ? options.duration : end_of_events(options) + usual_aftermath;
}

/// The least time in which a wave crosses a pipe that meets a check valve which can slam.
double crossing_at_slams(const Network& network, const SurgeOptions& options) {
    std::vector<bool> has_slam(network.nodes.size());
    for (const Device& device : options.devices) {
        const auto is_set = [](const auto& key) { return key.second > 0.0; };
        if (device.kind->can_slam && !device.failed && std::ranges::any_of(device.given, is_set)) {
            has_slam[network.links[device.at].from] = has_slam[network.links[device.at].to] = true;
        }
    }
    double least = HUGE_VAL;
    for (Index at = 0; at < network.links.size(); ++at) {
        const Link& link = network.links[at];
        if (link.pipe() != nullptr && (has_slam[link.from] || has_slam[link.to])) {
            least = std::min(least, link.pipe()->length / options.pipes[at].wave_speed);
        }
    }
    return least;
}

/// A tenth of the quickest stroke. One of under 10 ms is as good as a jump.
double step_for_events(const SurgeOptions& options) {
    double step = expected_duration(options) / 200.0;
    for (const SurgeEvent& event : options.events) {
        for (std::size_t next = 1; next < event.stroke.size(); ++next) {
            const double span = event.stroke[next].x - event.stroke[next - 1].x;
            const double move = std::abs(event.stroke[next].y - event.stroke[next - 1].y);
            if (move > 0.0) {
                step = std::min(step, std::max(span / (10.0 * move), 1e-3));
            }
        }
        // A small pump runs down in a fraction of a second.
        step = event.kind == SurgeEvent::Kind::trip ? std::min(step, 0.01) : step;
    }
    return step;
}

}  // namespace

PipeFit fit_pipe(const Pipe& pipe, double wave_speed, double time_step) {
    const double exact = pipe.length / (wave_speed * time_step);
    const double area = circle_area(pipe.diameter);
    const double nearest = std::max(std::round(exact), 1.0);
    if (std::abs(exact / nearest - 1.0) <= max_speed_change) {
        const double speed = wave_speed * exact / nearest;
        return {Treatment::waves, static_cast<Index>(nearest), speed, speed / (gravity * area)};
    }
    // Fewer reaches carry a faster wave, and so store less than the pipe's g A L / a^2.
    const double reaches = std::floor(exact);
    const double storage = gravity * area * pipe.length / (wave_speed * wave_speed);
    const double share = reaches / exact;
    return {reaches > 0.0 ? Treatment::part_lumped : Treatment::lumped, static_cast<Index>(reaches),
            wave_speed, reaches > 0.0 ? wave_speed / (share * gravity * area) : 0.0,
            0.5 * storage * (1.0 - share * share)};
}

double automatic_time_step(const Network& network, const SurgeOptions& options) {
    const std::vector<Crossing> crossings = crossings_of(network, options);
    double step = step_for_events(options);
    if (crossings.empty()) {
        return step;
    }
    double total_time = 0.0;
    for (const Crossing& each : crossings) {
        total_time += each.time;
    }
    const double typical = crossing_at(crossings, 0.5);
    const double coarsest = std::min(step, typical / 3.0);
    step = std::min({step, typical / 10.0, crossing_at(crossings, 0.02), total_time / 150.0});
    const double duration = expected_duration(options);
    const auto work_at = [&](double trial) {
        return points_at(network, options, trial) * duration / trial;
    };
    while (step < coarsest && work_at(step) > moderate_work) {
        step *= 1.1;
    }
    // A slam rings in the short pipe beside it, which must then fit exactly. The others are long.
    if (const double spool = crossing_at_slams(network, options); spool < 4.0 * step) {
        const double fitted = spool / std::ceil(spool / step);
        if (work_at(fitted) <= moderate_work) {
            return fitted;
        }
    }
    // The longest pipe fits exactly. Of the steps that do so, take the one that suits the rest.
    const double longest = crossings.back().time;
    const double fewest = std::ceil(longest / step - 1e-9);
    const double stride = std::ceil(fewest / 100.0);
    double least_misfit = HUGE_VAL;
    for (int trial = 0; trial * stride <= 0.3 * fewest; ++trial) {
        const double candidate = longest / (fewest + trial * stride);
        double misfit = 0.0;
        for (const Crossing& each : crossings) {
            const double exact = each.time / candidate;
            misfit += each.length * std::abs(exact / std::max(std::round(exact), 1.0) - 1.0);
        }
        if (misfit < 0.8 * least_misfit - 1e-9) {
            least_misfit = misfit;
            step = candidate;
        }
    }
    return step;
}

int useful_threads(const Network& network, const SurgeOptions& options, double time_step) {
    constexpr double least_points = 8000.0;  // For each. Fewer cost more to hand over than to do.
    if (options.threads <= 1) {
        return 1;
    }
    // A pipe is not divided among threads.
    const std::vector<Crossing> crossings = crossings_of(network, options);
    const double longest = crossings.empty() ? 0.0 : crossings.back().time / time_step;
    const double shares = points_at(network, options, time_step) / std::max(least_points, longest);
    return static_cast<int>(std::clamp<double>(shares, 1.0, options.threads));
}

double memory_needed(const Network& network, const SurgeOptions& options, double time_step) {
    // The grid's arrays and the envelope in the summary.
    const double bytes_per_point = options.friction == Friction::unsteady ? 300.0 : 200.0;
    const HistoryRequest& record = options.record;
    const std::size_t columns = record.nodes.size() + 2 * record.links.size() +
                                (record.devices ? options.devices.size() : 0);
    return bytes_per_point * points_at(network, options, time_step) +
           static_cast<double>(columns * sizeof(double)) *
               (expected_duration(options) / time_step + 2.0);
}

void require_room(const Network& network, const SurgeOptions& options, double time_step) {
    const double duration = expected_duration(options);
    const auto limit = static_cast<double>(options.memory_limit);
    const auto fits = [&](double step) {
        return memory_needed(network, options, step) <= limit &&
               std::max(duration / step, points_at(network, options, step)) <= max_count;
    };
    if (fits(time_step)) {
        return;
    }
    std::string advice = "no time step would fit";
    for (int power = 3 * -12; power < 3 * 6; ++power) {  // 1, 2, 5, 10...
        const int digit = (power % 3 + 3) % 3;
        const double step = (digit * digit + 1) * std::pow(10.0, (power - digit) / 3.0);
        if (fits(step)) {
            advice = fmt::format("a time step of {:g} ms would fit", 1e3 * step);
            break;
        }
    }
    throw Refusal{
        fmt::format("at a time step of {:g} ms, {:.3g} grid points and {:.3g} steps need {:.3g} GB "
                    "with their histories; the limits are {:.3g} GB and {:g} steps, and {}",
                    1e3 * time_step, points_at(network, options, time_step), duration / time_step,
                    memory_needed(network, options, time_step) / 1e9, limit / 1e9, max_count,
                    advice),
        Code::too_large};
}

}  // namespace caudal::surge
