#include "engine/results/snapshots.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/run/archive.hpp"

namespace caudal {
namespace {

constexpr float no_value = std::numeric_limits<float>::quiet_NaN();
constexpr std::int64_t level_spans = 400;
constexpr std::int64_t max_snapshots = 1000;

void widen_extremes(const std::vector<float>& values, bool by_size, std::vector<float>& least,
                    std::vector<float>& greatest) {
    for (std::size_t at = 0; at < values.size(); ++at) {
        const float value = by_size ? std::abs(values[at]) : values[at];
        least[at] = value < least[at] || std::isnan(least[at]) ? value : least[at];
        greatest[at] = value > greatest[at] || std::isnan(greatest[at]) ? value : greatest[at];
    }
}

}  // namespace

Snapshots::Snapshots(const Network& network, std::size_t max_values)
    : least_pressure(network.nodes.size(), no_value),
      greatest_pressure(least_pressure),
      least_flow(network.links.size(), no_value),
      greatest_flow(least_flow),
      network_{network},
      pressure_(least_pressure),
      flow_(least_flow) {
    const Times run = network.times.effective();
    const std::int64_t periods = (run.duration - run.report_start) / run.report_step + 1;
    const auto fit = static_cast<std::int64_t>(max_values / (pressure_.size() + flow_.size()));
    stride = (periods - 1) / std::clamp<std::int64_t>(fit, 1, max_snapshots) + 1;
    // A stride of whole days would show one hour of the day alone.
    stride += stride > 1 && stride * run.report_step % (day / 2) == 0 ? 1 : 0;
    for (Index node = 0; node < network.nodes.size(); ++node) {
        if (network.nodes[node].storage() != nullptr) {
            tanks.push_back(node);
        }
    }
    spans_.assign(tanks.size() * level_spans * 4, no_value);
}

void Snapshots::step(const State& state, const Step& step) {
    const bool is_sound = step.balance <= Balance::unstable;
    for (Index node = 0; node < pressure_.size(); ++node) {
        const double pressure = state.head[node] - network_.nodes[node].elevation;
        pressure_[node] = is_sound ? static_cast<float>(pressure) : no_value;
    }
    for (const Index junction : step.cut_off_junctions) {
        pressure_[junction] = no_value;
    }
    for (Index link = 0; link < flow_.size(); ++link) {
        flow_[link] = is_sound ? static_cast<float>(state.flow_through(link)) : no_value;
    }
    widen_extremes(pressure_, false, least_pressure, greatest_pressure);
    widen_extremes(flow_, true, least_flow, greatest_flow);

    const auto span = static_cast<std::size_t>(
        std::min(state.time * level_spans / (network_.times.duration + 1), level_spans - 1));
    for (std::size_t tank = 0; tank < tanks.size() && is_sound; ++tank) {
        const double level = pressure_[tanks[tank]];
        double* kept = &spans_[4 * (tank * static_cast<std::size_t>(level_spans) + span)];
        for (const int side : {0, 2}) {
            if (std::isnan(kept[side]) || (side == 0 ? level < kept[1] : level > kept[3])) {
                kept[side] = static_cast<double>(state.time);
                kept[side + 1] = level;
            }
        }
    }
}

void Snapshots::period(Seconds report_time, const State& /*state*/,
                       const QualityValues& /*quality*/) {
    if (periods_++ % stride == 0) {
        times.push_back(report_time);
        pressures.insert(pressures.end(), pressure_.begin(), pressure_.end());
        flows.insert(flows.end(), flow_.begin(), flow_.end());
    }
}

void Snapshots::transfer(Archive& archive) {
    archive.fixed(least_pressure, greatest_pressure, least_flow, greatest_flow, spans_);
    archive.count(periods_);
    archive(times, pressures, flows);
    archive.require(pressures.size() == times.size() * pressure_.size() &&
                    flows.size() == times.size() * flow_.size());
}

std::vector<Point> Snapshots::levels_of(std::size_t tank) const {
    std::vector<Point> levels;
    for (std::size_t at = 4 * tank * level_spans; at < 4 * (tank + 1) * level_spans; at += 2) {
        if (!std::isnan(spans_[at])) {
            levels.push_back({spans_[at], spans_[at + 1]});
        }
    }
    std::ranges::sort(levels, {}, &Point::x);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    return levels;
}

}  // namespace caudal
