#include "engine/design/thrust_pressures.hpp"

#include <algorithm>
#include <cmath>

#include "engine/studies/check/at_rest.hpp"
#include "engine/studies/layout.hpp"
#include "engine/studies/steady.hpp"
#include "engine/surge/pipe_cuts.hpp"
#include "engine/surge/pipe_profile.hpp"
#include "engine/surge/power_cut.hpp"
#include "engine/surge/thrust.hpp"

namespace caudal::design {
namespace {

void raise_to(std::optional<double>& greatest, double value) {
    greatest = std::max(greatest.value_or(value), value);
}

/// It is not known where along a closed pipe it is shut, so the higher side stands for it.
double head_at_place(const Network& network, const State& state, const PipePlace& place) {
    const Link& pipe = network.links[place.pipe];
    const double from = state.head[pipe.from];
    const double to = state.head[pipe.to];
    return is_closed(state.status[place.pipe]) ? std::max(from, to)
                                               : std::lerp(from, to, place.share);
}

double highest_surface(const Network& network, const Node& node) {
    if (const auto* tank = std::get_if<Tank>(&node.kind)) {
        return node.elevation + (node.storage() != nullptr ? tank->max_level : tank->initial_level);
    }
    const auto pattern = std::get<Reservoir>(node.kind).head_pattern;
    std::optional<double> head;
    for (const double factor :
         pattern ? network.patterns[*pattern].factors : std::vector<double>{}) {
        raise_to(head, factor * node.elevation);
    }
    return head.value_or(node.elevation);
}

/// The heads of a network in which nothing flows.
class RestingHeads {
public:
    RestingHeads(const Network& network, const Data& data)
        : zones_{network},
          topology_{network},
          at_rest_{check::pressures_at_rest(network, data)},
          surface_(network.nodes.size()) {
        for (Index node = topology_.junctions; node < topology_.nodes; ++node) {
            surface_[node] = highest_surface(network, network.nodes[node]);
            if (const auto range = data.levels.find(node); range != data.levels.end()) {
                surface_[node] = std::max(surface_[node], range->second.highest);
            }
        }
        for (Link& link : zones_.links) {
            if (link.is_valve(ValveType::prv) && link.initial_status == LinkStatus::active) {
                link.initial_status = LinkStatus::closed;
            }
        }
    }

    /// Water still runs between two reservoirs when there is no demand. So the highest surface in
    /// the pipe's pressure zone counts too, since a valve that stops that flow brings its head.
    [[nodiscard]] std::optional<double> in(Index pipe) const {
        std::optional<double> head;
        for (const Index end : {topology_.from[pipe], topology_.to[pipe]}) {
            if (end < at_rest_.size() && at_rest_[end]) {
                raise_to(head, zones_.nodes[end].elevation + *at_rest_[end]);
            }
            for (const Index node : surfaces_from(zones_, topology_, end)) {
                raise_to(head, surface_[node]);
            }
        }
        return head;
    }

private:
    Network zones_;  ///< With its pressure-reducing valves closed.
    Topology topology_;
    std::vector<std::optional<double>> at_rest_;
    std::vector<double> surface_;
};

std::optional<double> head_against_valve(Network frozen, const PipePlace& place) {
    for (Link& link : frozen.links) {
        if (link.pump() != nullptr) {
            link.initial_status = LinkStatus::open;
        }
    }
    Link& pipe = frozen.links[place.pipe];
    std::get<Pipe>(pipe.kind).check_valve = false;
    pipe.initial_status = LinkStatus::closed;
    const Steady shut{frozen};
    return shut.is_solved() ? std::optional{head_at_place(frozen, shut.state(), place)}
                            : std::nullopt;
}

void add_if_new(Diagnostics& all, const Diagnostic& one) {
    if (std::ranges::count(all, one.message, &Diagnostic::message) == 0) {
        // The elements of a network that is cut are not the model's. The message names them.
        all.push_back({one.code, one.message});
    }
}

/// Says why a run does not show the greatest pressures. A doubt about the margin to a limit
/// is one only if it leaves the study without a verdict.
void add_surge_doubts(const Network& network, const surge::SurgeOptions& options,
                      const surge::SurgeSummary& run, Diagnostics& doubts) {
    for (const Diagnostic& doubt : run.doubts) {
        if (doubt.code != Code::step_sensitive || !run.fails()) {
            add_if_new(doubts, doubt);
        }
    }
    if (run.has_emptied_device()) {
        add_if_new(doubts, {Code::untested,
                            "a device runs out of water, and what follows is not simulated"});
    }
    if (!options.cavities && run.lowest &&
        run.lowest->pressure < options.site.vapour_head(network)) {
        add_if_new(doubts, {Code::untested,
                            "the water boils, and the collapse of cavities is not simulated"});
    }
}

/// Each place is a bend of the options, whose name is its position among the places. A run that
/// `is_finer` repeats the one before it at a shorter step.
void take_surge_run(const Network& network, const surge::SurgeOptions& options,
                    const surge::SurgeSummary& run, bool is_finer, SurgePressures& found) {
    for (const Diagnostic& each : run.diagnostics) {
        // A later run goes on past the duration, and would repeat the rest with other figures.
        if (each.severity() == Severity::error ||
            (found.runs == 0 && each.code != Code::late_peak)) {
            add_if_new(found.diagnostics, each);
        }
    }
    if (run.outcome != surge::Outcome::completed) {
        return;
    }
    ++found.runs;
    add_surge_doubts(network, options, run, found.doubts);
    found.breaks_limits = found.breaks_limits || run.fails();
    const auto add_uncertainty = [&](double shift, double pressure) {
        if (is_finer && shift > std::max(0.1, 0.05 * pressure)) {
            found.uncertainty = std::max(found.uncertainty, shift);
        }
    };
    for (const surge::BendThrust& at : surge::bend_thrusts(network, options, run)) {
        const double pressure = at.max_pressure;
        std::optional<SurgePeak>& peak = found.peaks[std::stoul(at.bend->name)];
        peak = peak.value_or(SurgePeak{pressure, pressure, pressure});
        add_uncertainty(std::abs(pressure - peak->latest), pressure);
        peak->greatest = std::max(peak->greatest, pressure);
        peak->latest = pressure;
    }
    for (const surge::PipeResult& pipe : run.pipes) {
        if (!options.pipes[pipe.link].bends.empty()) {
            add_uncertainty(pipe.hidden_peak, pipe.highest.pressure);
        }
    }
}

}  // namespace

std::vector<SteadyPressures> steady_pressures(const Network& network, const Data& data,
                                              std::span<const PipePlace> places,
                                              Diagnostics& diagnostics,
                                              const WorkProgress& progress) {
    std::vector<SteadyPressures> pressures(places.size(), {-HUGE_VAL});
    const auto include = [&](const Simulation& now) {
        for (std::size_t at = 0; at < places.size(); ++at) {
            const double head = head_at_place(network, now.state(), places[at]);
            pressures[at].working = std::max(pressures[at].working, head - places[at].elevation);
        }
    };
    const Diagnostics of_run = visit_solutions(network, include, progress);
    diagnostics.insert(diagnostics.end(), of_run.begin(), of_run.end());
    if (has_errors(of_run)) {
        return pressures;
    }
    const RestingHeads resting{network, data};
    const std::optional<Network> frozen = frozen_at(network, data.start);
    for (std::size_t at = 0; at < places.size(); ++at) {
        const PipePlace& place = places[at];
        if (const auto head = resting.in(place.pipe)) {
            pressures[at].at_rest = *head - place.elevation;
        }
        if (const auto head =
                place.can_shut && frozen ? head_against_valve(*frozen, place) : std::nullopt) {
            pressures[at].shut = *head - place.elevation;
        }
    }
    return pressures;
}

std::optional<double> greatest_static_pressure(const Network& network, const Data& data,
                                               std::span<const Index> pipes) {
    std::optional<double> greatest;
    if (pipes.empty()) {
        return greatest;
    }
    const RestingHeads resting{network, data};
    for (const Index pipe : pipes) {
        if (const auto head = resting.in(pipe)) {
            for (const Point point : surge::whole_profile(network, pipe, data.pipe(pipe).profile)) {
                raise_to(greatest, *head - point.y);
            }
        }
    }
    return greatest;
}

SurgePressures surge_pressures(const Network& network, surge::SurgeOptions options,
                               surge::DesignSelection selection, std::span<const PipePlace> places,
                               const WorkProgress& progress) {
    SurgePressures found{std::vector<std::optional<SurgePeak>>(places.size())};
    for (surge::PipeOptions& pipe : options.pipes) {
        pipe.bends.clear();
    }
    for (std::size_t at = 0; at < places.size(); ++at) {
        const double length = network.links[places[at].pipe].pipe()->length;
        options.pipes[places[at].pipe].bends.push_back(
            {std::to_string(at), places[at].share * length});
    }
    surge::drop_idle_pumps(network, options, selection);
    const auto cut = surge::cut_pipes(network, options, selection, found.diagnostics);
    const Network& laid = cut ? cut->network : network;
    options.record = {};

    const auto is_sound = [&] { return found.doubts.empty() && !has_errors(found.diagnostics); };
    for (const double factor : selection.wave_speed_factors()) {
        surge::SurgeOptions varied = options;
        surge::scale_wave_speeds(varied, factor);
        if (is_sound()) {
            take_surge_run(laid, varied, surge::simulate(laid, varied, progress), false, found);
        }
        if (is_sound()) {
            take_surge_run(laid, varied, surge::simulate_fully(laid, varied, progress), true,
                           found);
        }
    }
    return found;
}

}  // namespace caudal::design
