#include "io/studies/run/report.hpp"

#include <algorithm>
#include <cmath>

#include "engine/results/reported_values.hpp"
#include "engine/results/totals.hpp"
#include "io/report/figures.hpp"
#include "io/report/parts.hpp"

namespace caudal::studies {
namespace {

using namespace report;

/// For people alone. Programs have `completed`, `unbalanced_steps` and the diagnostics.
void judge_run(Document& document, const RunRecord& run) {
    const Language& say = document.language;
    const RunSummary& summary = run.summary;
    const auto warnings =
        std::ranges::count(run.diagnostics, Severity::warning, &Diagnostic::severity);
    if (!summary.completed) {
        document.verdict = {"",
                            say("The run stopped at {} of {}", clock_text(summary.end_time),
                                clock_text(run.network.times.duration)),
                            Tone::bad};
    } else if (summary.unbalanced_steps > 0) {
        document.verdict = {"",
                            say("Unbalanced in {} of {} steps: do not rely on those",
                                summary.unbalanced_steps, summary.steps),
                            Tone::bad};
    } else if (warnings > 0) {
        document.verdict = {"", say("Solved, with warnings ({})", warnings), Tone::caution};
    } else {
        document.verdict = {"", say("Solved, with no warnings"), Tone::good};
    }
    std::vector<std::string> emptied;
    for (const TankHistory& tank : run.overview.tanks) {
        if (tank.empty.first) {
            emptied.push_back(fmt::format("{} ({})", run.network.nodes[tank.node].id,
                                          clock_text(*tank.empty.first)));
        }
    }
    if (!emptied.empty()) {
        document.reasons.push_back(say("Tanks that empty: {}.", listed(emptied, say)));
        if (document.verdict.tone == Tone::good) {
            document.verdict = {"", say("Solved, but a tank empties"), Tone::caution};
        }
    }
    document.reasons.push_back(say("This is a simulation, judged against no standard."));
}

/// Gives programs a value with its junction and time. With a label, it is a headline figure too.
template <class Extreme>
void add_extreme(Document& document, Column what, const std::optional<Extreme>& extreme) {
    const std::string place = what.key.json;
    if (!extreme) {
        document.add({place + "/value"}, {});
        return;
    }
    const auto& [value, junction, time] = *extreme;
    const std::string& id = document.network->nodes[junction].id;
    what.key = place + "/value";
    document.add(std::move(what), value,
                 document.network->times.duration > 0 ? id + ", " + clock_text(time) : id);
    document.add({place + "/junction"}, id);
    document.add({place + "/time"}, time);
}

void add_solution(Document& document, const RunRecord& run) {
    const Language& say = document.language;
    const RunSummary& summary = run.summary;
    const Units units = run.network.units();
    document.add({"completed"}, summary.completed);
    document.add({"duration"}, run.network.times.duration);
    document.add({"end_time"}, summary.end_time);
    document.add({"periods"}, summary.periods);
    document.add({"steps"}, summary.steps);
    document.add({"trials"}, summary.trials);
    document.add({"unbalanced_steps"}, summary.unbalanced_steps);
    document.add(column("max_head_residual", units.length), summary.max_head_residual);
    document.add(column("max_flow_residual", units.flow), summary.max_flow_residual);
    document.add({"tank_scheme"},
                 run.network.hydraulics.tanks == TankScheme::adaptive ? "adaptive" : "euler");
    const auto add = [&](const char* key, const std::string& label,
                         const std::optional<PressureAt>& at) {
        add_extreme(document, column(key, label, units.pressure, 1), at);
    };
    const auto& served = run.overview.lowest_service_pressure;
    add("pressure/lowest", served ? "" : say("Lowest pressure"), run.overview.lowest_pressure);
    add("pressure/lowest_with_demand", say("Lowest at a demand"), served);
    add("pressure/highest", say("Highest pressure"), run.overview.highest_pressure);
}

void add_fastest_link(Document& document, const Table& links) {
    const Language& say = document.language;
    const Network& network = *document.network;
    Fact fastest{column("", say("Highest velocity"), network.units().velocity, 2), 0.0};
    for (std::size_t link = 0; link < links.rows.size(); ++link) {
        const auto* velocity = std::get_if<double>(&links.rows[link].back());
        if (velocity != nullptr && *velocity > std::get<double>(fastest.value)) {
            fastest = {fastest.what, *velocity, network.links[link].id};
        }
    }
    document.facts.push_back(std::move(fastest));
}

void add_quality(Document& document, const RunRecord& run) {
    if (!run.summary.quality) {
        document.add({"quality"}, {});
        return;
    }
    const Language& say = document.language;
    const QualityOptions& options = run.network.quality;
    constexpr std::array analyses{"none", "chemical", "age", "trace"};
    document.add({"quality/analysis"}, analyses.at(static_cast<std::size_t>(options.analysis)));
    document.add({"quality/name"}, quality_name(options));
    document.add({"quality/unit"}, quality_symbol(options));
    document.add({"quality/mass_unit"}, mass_symbol(options));
    const auto add = [&](const char* key, const std::string& label,
                         const std::optional<QualityAt>& at) {
        const Column what{key, run.network.times.duration > 0 ? label : "",
                          std::string{quality_symbol(options)}};
        add_extreme(document, what, at);
    };
    add("quality/lowest", say("{}, lowest", say.message(quality_name(options))),
        run.overview.lowest_quality);
    add("quality/highest", say("{}, highest", say.message(quality_name(options))),
        run.overview.highest_quality);
    const MassBalance& balance = run.summary.quality->balance;
    const ReactionTotals& totals = run.summary.quality->totals;
    for (const auto& [key, mass] : {std::pair{"mass_balance/initial", balance.initial},
                                    {"mass_balance/inflow", balance.inflow},
                                    {"mass_balance/outflow", balance.outflow},
                                    {"mass_balance/reacted", balance.reacted},
                                    {"mass_balance/final", balance.stored},
                                    {"mass_balance/ratio", balance.ratio()},
                                    {"totals/bulk", totals.bulk},
                                    {"totals/wall", totals.wall},
                                    {"totals/tank", totals.tank},
                                    {"totals/source", totals.source}}) {
        document.add({std::string{"quality/"} + key}, mass);
    }
}

/// In a section of its own, unless it is empty.
void add_table(Document& document, std::string title, Table table) {
    if (table.rows.empty()) {
        document.data.push_back(std::move(table));
    } else if (!document.sections.empty() && document.sections.back().title == title) {
        document.sections.back().blocks.emplace_back(std::move(table));
    } else {
        document.sections.push_back({std::move(title)});
        document.sections.back().blocks.emplace_back(std::move(table));
    }
}

void add_energy(Document& document, const RunRecord& run) {
    const Language& say = document.language;
    const EnergyReport energy = report_energy(run.network, run.summary.energy);
    document.add({"energy/peak_power"}, energy.peak_power);
    document.add({"energy/daily_energy", energy.pumps.empty() ? "" : say("Energy a day"), "kWh"},
                 energy.daily_energy,
                 energy.daily_cost > 0.0 ? say("costs {:.2f}", energy.daily_cost) : "");
    document.add({"energy/daily_cost"}, energy.daily_cost);
    document.add({"energy/demand_charge"}, energy.demand_charge);
    Table table{in_json("energy/pumps"),
                say("Energy"),
                {{"id", say("Pump")},
                 {"usage", say("Time on"), "%", 1},
                 {"efficiency", say("Efficiency"), "%", 1},
                 {"energy_intensity"},
                 {"mean_power", say("Mean power"), "kW", 1},
                 {"peak_power", say("Peak power"), "kW", 1},
                 {"daily_energy", say("Energy a day"), "kWh", 1},
                 {"daily_cost", say("Cost a day"), "", 2}}};
    for (const PumpEnergy& pump : energy.pumps) {
        table.add({run.network.links[pump.link].id, pump.usage, pump.efficiency, pump.intensity,
                   pump.mean_power, pump.peak_power, pump.daily_energy, pump.daily_cost});
    }
    add_table(document, say("Pumps"), std::move(table));
}

/// Names what a volume is of. A steady state has flows, but no volumes.
Cells volume_row(const RunRecord& run, const std::string& name, double volume) {
    return {name, run.network.times.duration > 0 ? Cell{volume} : Cell{},
            volume / run.summary.flow_balance.span};
}

void add_water(Document& document, const RunRecord& run) {
    const Language& say = document.language;
    const FlowBalance& balance = run.summary.flow_balance;
    const Units units = run.network.units();
    Table totals{"",
                 say("Balance"),
                 {{"id", say("Item")},
                  column("volume", say("Volume"), units.volume),
                  column("mean_flow", say("Mean flow"), units.flow)}};
    Table unmet{in_json("unmet_demand"), say("Demand not met, by junction"), totals.columns};
    unmet.columns.front().label = say("Junction");
    const auto add = [&](const std::string& key, double FlowBalance::*volume,
                         const std::string& label = {}) {
        const bool is_supply = volume == &FlowBalance::inflow && balance.span > 0.0;
        document.facts.push_back(
            {column("flow_balance/" + key, is_supply ? say("Mean supply") : "", units.flow),
             mean_flow(balance, volume, units)});
        const bool matters =
            volume == &FlowBalance::inflow || volume == &FlowBalance::outflow ||
            std::abs(balance.*volume) > 1e-6 * std::max(balance.inflow, balance.outflow);
        if (!label.empty() && matters && balance.span > 0.0) {
            totals.add(volume_row(run, label, balance.*volume));
        }
    };
    add("inflow", &FlowBalance::inflow, say("Inflow"));
    add("outflow", &FlowBalance::outflow, say("Outflow"));
    add("demand", &FlowBalance::demand);
    add("emitters", &FlowBalance::emitters);
    add("leakage", &FlowBalance::leakage);
    add("overflow", &FlowBalance::overflow, say("Of which spilled by tanks"));
    add("storage", &FlowBalance::storage, say("Gained by tanks"));
    add("unmet_demand", &FlowBalance::deficit, say("Demand not met"));
    add("curtailed_supply", &FlowBalance::curtailed, say("Supply turned away"));
    document.add({"flow_balance/ratio"}, balance.ratio());
    for (const auto& [junction, volume] : unmet_by_junction(balance)) {
        unmet.add(volume_row(run, run.network.nodes[junction].id, volume));
    }
    add_table(document, say("Water"), std::move(totals));
    add_table(document, say("Water"), std::move(unmet));
}

void add_tanks(Document& document, const RunRecord& run) {
    const Language& say = document.language;
    const Unit length = run.network.units().length;
    Table table{in_json("tanks"),
                run.network.hydraulics.tanks == TankScheme::adaptive
                    ? say("Levels, by the adaptive scheme")
                    : say("Levels"),
                {{"id", say("Tank")},
                 column("", say("Initial"), length, 2),
                 column("lowest_level", say.as("level", "Lowest"), length, 2),
                 column("highest_level", say.as("level", "Highest"), length, 2),
                 column("final_level", say("Final"), length, 2),
                 {"first_empty"},
                 {"time_empty"},
                 {"first_full"},
                 {"time_full"},
                 column("", say("Time empty"), {hour, "h"}, 1),
                 column("", say("Time full"), {hour, "h"}, 1)}};
    for (const TankHistory& tank : run.overview.tanks) {
        const Node& node = run.network.nodes[tank.node];
        table.add({node.id, node.storage()->initial_level, tank.lowest_level, tank.highest_level,
                   tank.final_level, tank.empty.first, tank.empty.total, tank.full.first,
                   tank.full.total, tank.empty.total, tank.full.total});
    }
    if (run.network.times.duration > 0) {
        add_table(document, say("Tanks"), std::move(table));
    } else {
        document.data.push_back(std::move(table));
    }
}

std::string run_method(const Language& say, const Network& network) {
    if (network.times.duration == 0) {
        return say("The network is solved once, with its demands and levels at the start.");
    }
    std::string text =
        say("The network is solved at every step, and whenever a control acts or a tank fills or "
            "empties. The extremes cover all these solutions.");
    text += ' ' + (network.hydraulics.tanks == TankScheme::adaptive
                       ? say("Tank levels are integrated under error control.")
                       : say("Each tank's inflow is held from one solution to the next."));
    if (network.quality.analysis != QualityAnalysis::none) {
        const Reactions& reactions = network.quality.reactions;
        text += ' ' + say("Water quality is carried along the pipes in segments, which mix "
                          "completely at junctions.");
        if (network.quality.analysis == QualityAnalysis::chemical) {
            text += ' ' + say("Unless an element has its own, the coefficient of reaction is {:g} "
                              "in the water (order {:g}) and {:g} at the wall (order {:g}), in the "
                              "model's units.",
                              reactions.bulk_coefficient, reactions.bulk_order,
                              reactions.wall_coefficient, reactions.wall_order);
        }
    }
    return text;
}

}  // namespace

void describe_run(Document& document, const RunRecord& run, const Snapshots* snapshots) {
    const Language& say = document.language;
    const Outputs& wanted = document.wanted;
    const Units units = run.network.units();
    if (wanted.screen) {
        document.digest = run_digest(run, document.language);
    }
    if (wanted.geojson) {
        document.node_properties = node_extremes(run.network, *snapshots);
        document.link_properties = link_extremes(run.network, *snapshots);
    }
    if (wanted.screen || wanted.page) {
        judge_run(document, run);
    }
    if (!wanted.json && !wanted.page) {
        return;
    }
    document.keeps_decimal_point = true;
    document.units_by_dimension = {{"time", "s"},
                                   {"flow", units.flow.symbol},
                                   {"head", units.length.symbol},
                                   {"pressure", units.pressure.symbol},
                                   {"volume", units.volume.symbol},
                                   {"power", "kW"},
                                   {"energy", "kWh"},
                                   {"energy_intensity", units.metric ? "kWh/m3" : "kWh/Mgal"}};
    add_solution(document, run);
    if (wanted.page) {
        add_fastest_link(document, link_extremes(run.network, *snapshots));
        document.sections.push_back(run_map(document, *snapshots));
        add_tank_levels(document, *snapshots);
    }
    add_tanks(document, run);
    add_water(document, run);
    add_energy(document, run);
    add_quality(document, run);
    if (wanted.page) {
        document.method = run_method(say, run.network);
        finish(
            document,
            {{say("Largest residuals"),
              fmt::format("{:.2g} {}, {:.2g} {}",
                          units.length.from_si(run.summary.max_head_residual), units.length.symbol,
                          units.flow.from_si(run.summary.max_flow_residual), units.flow.symbol)}},
            {say("Pressure is head less elevation, with no deduction for velocity head. Unbalanced "
                 "steps and junctions that are cut off have no value, and are grey on the map.")},
            ElementExtremes::of(*snapshots));
    }
}

}  // namespace caudal::studies
