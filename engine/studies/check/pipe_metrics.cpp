#include <algorithm>
#include <cmath>

#include "engine/studies/check/metric.hpp"
#include "engine/studies/steady.hpp"

namespace caudal::check {
namespace {

/// m/s. A slower pipe is at rest, and rules on how water flows do not apply to it.
constexpr double at_rest = 1e-3;

const Pipe& pipe_at(const Scene& scene, Index link) {
    return *scene.network.links[link].pipe();
}

template <bool AsReynolds>
void flow_speed(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        const double velocity = design::velocity_in(scene.network, *scene.state, link);
        const double reynolds =
            velocity * pipe_at(scene, link).diameter / scene.network.hydraulics.viscosity;
        if (velocity > at_rest) {
            trial.judge.see(ElementRef::link(link), AsReynolds ? reynolds : velocity,
                            size_of(scene, link));
        }
    }
}

/// Calls `see(element, pressure)` at each end of a pipe that is a junction, and along its profile.
template <class See>
void pressures_along(const Scene& scene, Index link, See see) {
    const Link& ends = scene.network.links[link];
    const std::vector<double>& head = scene.state->head;
    for (const Index node : {ends.from, ends.to}) {
        if (node < scene.topology->junctions) {
            see(ElementRef::node(node), scene.model->pressure(*scene.state, node));
        }
    }
    for (const Point& place : scene.data.pipe(link).profile) {
        const double share = place.x / pipe_at(scene, link).length;
        if (!is_closed(scene.state->status[link])) {
            see(ElementRef::link(link), std::lerp(head[ends.from], head[ends.to], share) - place.y);
        }
    }
}

void pipe_pressure(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        pressures_along(scene, link, [&](ElementRef at, double p) { trial.judge.see(at, p); });
    }
}

void pressure_to_rating(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        const auto rating = scene.data.pipe(link).rating;
        if (!rating) {
            trial.judge.lack_key("pipe.rating", ElementRef::link(link));
            continue;
        }
        pressures_along(scene, link, [&](ElementRef /*at*/, double pressure) {
            trial.judge.see_against(ElementRef::link(link), pressure, Relation::at_most, *rating);
        });
    }
}

void pipe_diameter(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        trial.judge.see(ElementRef::link(link), size_of(scene, link), 0.0,
                        scene.data.pipe(link).material);
    }
}

template <bool IsRelative>
void pipe_roughness(const Scene& scene, Trial& trial) {
    const bool is_height = uses_wall_roughness(scene.network.hydraulics.friction);
    if (is_height != (IsRelative || trial.judge.rule.measure == Measure::roughness)) {
        return;
    }
    for (const Index link : trial.pipes) {
        const Pipe& pipe = pipe_at(scene, link);
        trial.judge.see(ElementRef::link(link), pipe.roughness / (IsRelative ? pipe.diameter : 1.0),
                        0.0, scene.data.pipe(link).material);
    }
}

void pipe_material(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        if (const std::string& name = scene.data.pipe(link).material; !name.empty()) {
            trial.judge.see_word(ElementRef::link(link), name);
        } else {
            trial.judge.lack_key("pipe.material", ElementRef::link(link));
        }
    }
}

void pipe_cover(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        trial.judge.see_given(ElementRef::link(link), scene.data.pipe(link).cover, "pipe.cover");
    }
}

/// Rise over length. The elevation of a tank or a reservoir is not that of the pipe's end.
void pipe_slope(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        const Link& ends = scene.network.links[link];
        const double length = pipe_at(scene, link).length;
        std::vector<Point> places = scene.data.pipe(link).profile;
        if (ends.from < scene.topology->junctions) {
            places.insert(places.begin(), {0.0, scene.network.nodes[ends.from].elevation});
        }
        if (ends.to < scene.topology->junctions) {
            places.push_back({length, scene.network.nodes[ends.to].elevation});
        }
        if (places.size() < 2) {
            trial.judge.lack_key("pipe.profile", ElementRef::link(link));
        }
        for (std::size_t at = 1; at < places.size(); ++at) {
            if (const double run = places[at].x - places[at - 1].x; run > 0.0) {
                trial.judge.see(ElementRef::link(link),
                                std::abs(places[at].y - places[at - 1].y) / run);
            }
        }
    }
}

void pipe_fittings(const Scene& scene, Trial& trial) {
    for (const Index link : trial.pipes) {
        trial.judge.see_given(ElementRef::link(link),
                              count_fittings(scene, link, trial.judge.rule.fittings),
                              "pipe.fittings");
    }
}

/// The sum of K over the pipes of each role, shown at the first of them.
void line_minor_loss(const Scene& scene, Trial& trial) {
    std::map<design::Role, std::pair<Index, double>> lines;
    for (const Index link : trial.pipes) {
        lines.try_emplace(scene.roles[link], link, 0.0).first->second.second +=
            pipe_at(scene, link).minor_loss;
    }
    for (const auto& [role, line] : lines) {
        trial.judge.see(ElementRef::link(line.first), line.second);
    }
}

void friction_formula(const Scene& scene, Trial& trial) {
    trial.judge.see_word(
        {}, formula_names.at(static_cast<std::size_t>(scene.network.hydraulics.friction)));
}

/// The model's viscosity over that of water at the site's temperature, by Vogel's equation.
void viscosity_ratio(const Scene& scene, Trial& trial) {
    const double celsius = scene.site.temperature;
    const double dynamic = 2.414e-5 * std::pow(10.0, 247.8 / (celsius + 133.15));
    const double density = 1000.0 - 0.0055 * (celsius - 4.0) * (celsius - 4.0);
    trial.judge.see({}, scene.network.hydraulics.viscosity * density / dynamic);
}

enum class SurgeLimit : std::uint8_t { given, rating, vapour };

template <SurgeLimit Limit>
void surge_pressure(const Scene& scene, Trial& trial) {
    Judge& judge = trial.judge;
    if (!scene.options.surge) {
        judge.lack_key("event");
        return;
    }
    if (scene.surge == nullptr) {
        judge.lack(Lack::Kind::solution);
        return;
    }
    for (const surge::PipeResult& pipe : scene.surge->pipes) {
        if (pipe.treatment == surge::Treatment::left_out ||
            !std::ranges::binary_search(trial.pipes, pipe.link)) {
            continue;
        }
        const ElementRef link = ElementRef::link(pipe.link);
        const auto rating = scene.data.pipe(pipe.link).rating;
        judge.occasion = {Condition::surge, pipe.lowest.time};
        if (Limit == SurgeLimit::vapour) {
            judge.see_against(link, pipe.lowest.pressure, Relation::above,
                              scene.site.vapour_head(scene.network) + surge::boiling_band);
        } else if (Limit == SurgeLimit::given) {
            judge.see(link, pipe.lowest.pressure);
            judge.occasion.time = pipe.highest.time;
            judge.see(link, pipe.highest.pressure);
        } else if (rating) {
            judge.occasion.time = pipe.highest.time;
            judge.see_against(link, pipe.highest.pressure, Relation::at_most, *rating);
        } else {
            judge.lack_key("pipe.rating", link);
        }
    }
}

}  // namespace

double size_of(const Scene& scene, Index link) {
    return scene.data.pipe(link).nominal_diameter.value_or(scene.network.links[link].diameter());
}

std::optional<double> count_fittings(const Scene& scene, Index link,
                                     const std::vector<std::string>& names) {
    const auto& fittings = scene.data.pipe(link).fittings;
    if (!fittings) {
        return std::nullopt;
    }
    double count = 0.0;
    for (const auto& [name, number] : *fittings) {
        count += std::ranges::find(names, name) != names.end() ? number : 0.0;
    }
    return count;
}

std::span<const Metric> pipe_metrics() {
    using enum Metric::When;
    using M = Measure;
    static constexpr std::array<Metric, 18> table{{
        {{"velocity", M::velocity, false, M::diameter}, instant, flow_speed<false>},
        {{"reynolds", M::number}, instant, flow_speed<true>},
        {{"pipe_pressure", M::pressure}, instant, pipe_pressure},
        {{"pressure_to_rating", M::pressure, true}, instant, pressure_to_rating},
        {{"diameter", M::diameter, false, {}, true}, once, pipe_diameter},
        {{"friction_coefficient", M::number, false, {}, true}, once, pipe_roughness<false>},
        {{"wall_roughness", M::roughness, false, {}, true}, once, pipe_roughness<false>},
        {{"relative_roughness", M::number}, once, pipe_roughness<true>},
        {{"material", M::word}, once, pipe_material},
        {{"cover", M::length}, once, pipe_cover},
        {{"slope", M::slope}, once, pipe_slope},
        {{"fittings", M::number, false, {}, false, "fittings"}, once, pipe_fittings},
        {{"minor_loss", M::number}, once, line_minor_loss},
        {{"friction_formula", M::word}, once, friction_formula},
        {{"viscosity_ratio", M::fraction}, once, viscosity_ratio},
        {{"surge_pressure", M::pressure}, once, surge_pressure<SurgeLimit::given>},
        {{"surge_to_rating", M::pressure, true}, once, surge_pressure<SurgeLimit::rating>},
        {{"surge_to_vapour", M::pressure, true}, once, surge_pressure<SurgeLimit::vapour>},
    }};
    return table;
}

}  // namespace caudal::check
