#include "engine/quality/kinetics.hpp"

#include <algorithm>
#include <cmath>

#include "engine/quality/coefficients.hpp"

namespace caudal {
namespace {

constexpr double seconds_in_day = day;

/// Growth stops here, far beyond what can be true, so that every output can still hold the number.
constexpr double quality_ceiling = 1e30;

double bulk_rate(double coefficient, double order, double limit, double quality) {
    if (order == 0.0) {
        return coefficient;
    }
    const double sign = coefficient < 0.0 ? -1.0 : 1.0;
    if (order < 0.0) {
        constexpr double least = 1e-6 / epanet::lps_per_cfs;
        const double saturation = limit + sign * quality;
        return coefficient *
               std::max(quality / std::copysign(std::max(std::abs(saturation), least), saturation),
                        0.0);
    }
    if (quality <= 0.0 && order != 1.0) {
        return 0.0;
    }
    const double potential = std::max(limit == 0.0 ? quality : sign * (limit - quality), 0.0);
    if (order == 1.0) {
        return coefficient * potential;
    }
    const double power = order == 2.0 ? quality : std::pow(quality, order - 1.0);
    return coefficient * potential * std::min(power, quality_ceiling);
}

/// Changes a segment's quality, within its bounds. Returns the quality times m3 that it lost.
double change_quality(Segment& segment, double change) {
    const double before = segment.quality;
    segment.quality = std::clamp(before + change, 0.0, quality_ceiling);
    return (before - segment.quality) * segment.volume;
}

template <class Visit>
void for_each_segment(TankWater& water, Visit visit) {
    water.layers.for_each(visit);
    visit(water.mixed);
    visit(water.stagnant);
}

}  // namespace

Kinetics::Kinetics(const Network& network)
    : analysis_{network.quality.analysis},
      reactions_{network.quality.reactions},
      viscosity_{network.hydraulics.viscosity},
      diffusivity_{network.quality.diffusivity} {
    const bool is_age = analysis_ == QualityAnalysis::age;
    if (!is_age && analysis_ != QualityAnalysis::chemical) {
        return;
    }
    is_active_ = is_age;
    // A length a day, or for zero order a mass a day on a unit of area.
    const double length = network.units().length.size;
    const double wall_unit =
        (reactions_.wall_order == 0.0 ? 1.0 / (length * length * litres_per_cubic_metre) : length) /
        seconds_in_day;
    const bool has_linear_bulk =
        reactions_.bulk_order == 1.0 && reactions_.limiting_potential == 0.0;
    for (Index link = 0; link < network.links.size(); ++link) {
        const Pipe* pipe = network.links[link].pipe();
        if (pipe == nullptr || is_age) {
            continue;
        }
        const double bulk = pipe->bulk_coefficient.value_or(reactions_.bulk_coefficient);
        const double wall = wall_coefficient(network, *pipe);
        const bool reacts = bulk != 0.0 || wall != 0.0;
        is_active_ = is_active_ || reacts;
        if (pipe->check_valve && pipe->bulk_coefficient) {
            own_bulk_[network.links[link].from] = own_bulk_[network.links[link].to] =
                bulk / seconds_in_day;
        }
        if (reacts && held_volume(network.links[link]) > 0.0) {
            pipes_.push_back({link, bulk / seconds_in_day});
            walls_.push_back({wall * wall_unit, pipe->diameter, pipe->length});
            is_first_order_ = is_first_order_ && (bulk == 0.0 || has_linear_bulk) &&
                              (wall == 0.0 || reactions_.wall_order != 0.0);
        }
    }
    const Index junctions = network.junction_count();
    for (Index node = junctions; node < network.nodes.size(); ++node) {
        const Tank* tank = network.nodes[node].storage();
        const double bulk = tank != nullptr && tank->bulk_coefficient ? *tank->bulk_coefficient
                                                                      : reactions_.bulk_coefficient;
        is_active_ = is_active_ || bulk != 0.0;
        if (tank != nullptr && (is_age || bulk != 0.0)) {
            tanks_.push_back({node - junctions, bulk / seconds_in_day});
        }
    }
}

/// kf = Sh d / D in m/s, with the Sherwood number of still water, of developing laminar flow
/// (Edwards, Denny and Mills, 1976) or of turbulent flow (Notter and Sleicher, 1971).
double Kinetics::transfer_rate(const Wall& wall, double flow) const {
    if (diffusivity_ <= 0.0) {
        constexpr double unlimited = 1e10;
        return unlimited;
    }
    const double schmidt = viscosity_ / diffusivity_;
    const double reynolds =
        std::abs(flow) / circle_area(wall.diameter) * wall.diameter / viscosity_;
    double sherwood = 2.0;
    if (reynolds >= 2300.0) {
        sherwood = 0.0149 * std::pow(reynolds, 0.88) * std::pow(schmidt, 0.333);
    } else if (reynolds >= 1.0) {
        const double graetz = wall.diameter / wall.length * reynolds * schmidt;
        sherwood = 3.65 + 0.0668 * graetz / (1.0 + 0.04 * std::pow(graetz, 0.667));
    }
    return sherwood * diffusivity_ / wall.diameter;
}

void Kinetics::set_flows(const State& hydraulics) {
    for (Index at = 0; at < pipes_.size(); ++at) {
        const Wall& wall = walls_[at];
        if (wall.coefficient == 0.0) {
            continue;
        }
        const double transfer = transfer_rate(wall, hydraulics.flow_through(pipes_[at].link));
        const double share = reactions_.wall_order == 0.0
                                 ? 1.0
                                 : wall.coefficient / (std::abs(wall.coefficient) + transfer);
        pipes_[at].wall = 4.0 / wall.diameter * transfer * share;
    }
}

double Kinetics::wall_rate(Index pipe, double quality) const {
    const double linear = pipes_[pipe].wall * quality;
    if (reactions_.wall_order != 0.0) {
        return linear;
    }
    const Wall& wall = walls_[pipe];
    const double full = 4.0 / wall.diameter * wall.coefficient;
    return std::copysign(std::min(std::abs(full), std::abs(linear)), full);
}

void Kinetics::react(QualityState& state, double seconds, bool sets_rates) const {
    if (analysis_ == QualityAnalysis::age) {
        age(state, seconds);
        return;
    }
    if (is_first_order_) {
        react_first_order(state, seconds, sets_rates);
    } else {
        react_any_order(state, seconds);
    }
    react_tanks(state, seconds);
}

double Kinetics::after_standing(Index junction, double quality, double seconds) const {
    if (analysis_ == QualityAnalysis::age) {
        return quality + seconds / hour;
    }
    const auto own = own_bulk_.find(junction);
    const double bulk =
        own != own_bulk_.end() ? own->second : reactions_.bulk_coefficient / seconds_in_day;
    Segment water{0.0, quality};
    change_quality(water, seconds * bulk_rate(bulk, reactions_.bulk_order,
                                              reactions_.limiting_potential, quality));
    return water.quality;
}

void Kinetics::age(QualityState& state, double seconds) const {
    const double hours = seconds / hour;
    state.ageing += hours;
    double volume = state.link_volume;
    for (const ReactingTank& tank : tanks_) {
        for_each_segment(state.tanks[tank.tank], [&](Segment& segment) {
            segment.quality += hours;
            volume += segment.volume;
        });
    }
    state.balance.reacted -= hours * volume * litres_per_cubic_metre;
}

/// Every segment of a pipe changes by one factor, so the totals follow from the pipe's mass.
void Kinetics::react_first_order(QualityState& state, double seconds, bool sets_rates) const {
    double bulk = 0.0;
    double wall = 0.0;
    double lost = 0.0;
    for (const ReactingPipe& pipe : pipes_) {
        const double growth = std::max((pipe.bulk + pipe.wall) * seconds, -1.0);
        Parcel before;
        state.water[pipe.link].for_each([&](Segment& segment) {
            before.add(segment);
            segment.quality += growth * segment.quality;
        });
        if (growth > 0.0) {
            state.water[pipe.link].for_each(
                [&lost](Segment& segment) { lost += change_quality(segment, 0.0); });
        }
        bulk += std::abs(pipe.bulk) * before.mass;
        wall += std::abs(pipe.wall) * before.mass;
        lost -= growth * before.mass;
        if (sets_rates) {
            state.reaction_rate[pipe.link] =
                std::abs(growth * before.quality_or(0.0)) * (seconds_in_day / seconds);
        }
    }
    state.totals.bulk += bulk * seconds * litres_per_cubic_metre;
    state.totals.wall += wall * seconds * litres_per_cubic_metre;
    state.balance.reacted += lost * litres_per_cubic_metre;
}

void Kinetics::react_any_order(QualityState& state, double seconds) const {
    double bulk = 0.0;
    double wall = 0.0;
    double lost = 0.0;
    for (Index at = 0; at < pipes_.size(); ++at) {
        const ReactingPipe& pipe = pipes_[at];
        Parcel changed;
        state.water[pipe.link].for_each([&](Segment& segment) {
            const double in_bulk = bulk_rate(pipe.bulk, reactions_.bulk_order,
                                             reactions_.limiting_potential, segment.quality);
            const double at_wall = wall_rate(at, segment.quality);
            const double loss = change_quality(segment, (in_bulk + at_wall) * seconds);
            bulk += std::abs(in_bulk) * segment.volume;
            wall += std::abs(at_wall) * segment.volume;
            lost += loss;
            changed.add(Parcel{segment.volume, std::abs(loss)});
        });
        state.reaction_rate[pipe.link] = changed.quality_or(0.0) * (seconds_in_day / seconds);
    }
    state.totals.bulk += bulk * seconds * litres_per_cubic_metre;
    state.totals.wall += wall * seconds * litres_per_cubic_metre;
    state.balance.reacted += lost * litres_per_cubic_metre;
}

void Kinetics::react_tanks(QualityState& state, double seconds) const {
    for (const ReactingTank& tank : tanks_) {
        for_each_segment(state.tanks[tank.tank], [&](Segment& segment) {
            const double change =
                seconds * bulk_rate(tank.bulk, reactions_.tank_order, reactions_.limiting_potential,
                                    segment.quality);
            state.totals.tank += std::abs(change) * segment.volume * litres_per_cubic_metre;
            state.balance.reacted += change_quality(segment, change) * litres_per_cubic_metre;
        });
    }
}

}  // namespace caudal
