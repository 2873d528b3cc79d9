#include "io/studies/design/pipes_report.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/report/figures.hpp"
#include "io/studies/design/pipes_words.hpp"

namespace caudal::studies {
namespace {

using namespace report;

/// Of one element over all loadings.
struct LoadedExtreme {
    double value = std::numeric_limits<double>::lowest();
    const sizing::ServedLoading* loading = nullptr;
};

template <class Value>
LoadedExtreme greatest_over_loadings(const sizing::PipeDesign& design, Value value) {
    LoadedExtreme extreme{value(design.loadings.front().state), &design.loadings.front()};
    for (const sizing::ServedLoading& loading : design.loadings) {
        // Of loadings that differ only by round-off, the first is named.
        const double round_off = 1e-9 * std::abs(extreme.value);
        if (const double each = value(loading.state); each > extreme.value + round_off) {
            extreme = {each, &loading};
        }
    }
    return extreme;
}

LoadedExtreme greatest_flow_in(const sizing::PipeDesign& design, Index link) {
    return greatest_over_loadings(
        design, [link](const sizing::LoadedState& state) { return std::abs(state.flow[link]); });
}

LoadedExtreme least_pressure_at(const sizing::PipeDesign& design, Index node) {
    LoadedExtreme least = greatest_over_loadings(
        design, [node](const sizing::LoadedState& state) { return -state.head[node]; });
    least.value = -least.value - design.network.nodes[node].elevation;
    return least;
}

Table bill_of_pipes(const sizing::SizingBrief& brief, const sizing::PipeDesign& design,
                    const Language& say) {
    const Units units = design.network.units();
    Table table{"pipe_quantities",
                say("Pipes to buy"),
                {{"size", say.as("pipe", "Size")},
                 column("diameter", say("Diameter"), units.diameter, all_decimals),
                 {"pipes", say("Pipes")},
                 column("length", say("Length"), units.length, 1),
                 column("cost_per_metre", say("Cost a metre"), {}, 2),
                 column("cost", say("Cost"), {}, 2)},
                brief.catalogue.size()};
    table.columns.back().csv_format = "{:.2f}";
    for (std::size_t at = 0; at < brief.catalogue.size(); ++at) {
        const design::PipeSize& size = brief.catalogue[at];
        std::int64_t count = 0;
        double length = 0.0;
        for (std::size_t pipe = 0; pipe < design.sizes.size(); ++pipe) {
            if (design.sizes[pipe] == at) {
                ++count;
                length += design.network.links[design.pipes.sized[pipe]].pipe()->length;
            }
        }
        if (count > 0) {
            table.add({size.name, size.diameter, count, length, size.cost_per_metre,
                       length * size.cost_per_metre});
        }
    }
    return table;
}

Table sized_pipes_table(const sizing::SizingBrief& brief, const sizing::PipeDesign& design,
                        const Language& say) {
    const Units units = design.network.units();
    Table table{"pipe_sizes",
                say("The size of each pipe"),
                {{"id", say("Pipe")},
                 {"size", say.as("pipe", "Size")},
                 column("diameter", say("Diameter"), units.diameter, all_decimals),
                 off_screen(column("length", say("Length"), units.length, 1)),
                 off_screen(column("cost", say("Cost"), {}, 2)),
                 column("flow", say("Greatest flow"), units.flow),
                 column("velocity", say("Velocity"), units.velocity, 2),
                 {"loading", say("Loading")}},
                20};
    table.columns[4].csv_format = "{:.2f}";
    for (std::size_t pipe = 0; pipe < design.sizes.size(); ++pipe) {
        const Link& link = design.network.links[design.pipes.sized[pipe]];
        const design::PipeSize& size = brief.catalogue[design.sizes[pipe]];
        const double length = link.pipe()->length;
        const LoadedExtreme flow = greatest_flow_in(design, design.pipes.sized[pipe]);
        table.add({link.id, size.name, size.diameter, length, length * size.cost_per_metre,
                   flow.value, flow.value / circle_area(size.diameter), flow.loading->name});
    }
    return table;
}

Table tightest_limits_table(const sizing::PipeDesign& design, const Language& say) {
    const Units units = design.network.units();
    Table table{"pipe_limits",
                say("The tightest limits of each loading"),
                {{"loading", say("Loading")},
                 column("demand", say("Demand"), units.flow),
                 {"limit", say("Limit")},
                 {"element", say("Element")},
                 {"value", say("Value")},
                 {"bound", say.as("limit", "Allowed")},
                 {"unit", say("Unit")}},
                12};
    for (const sizing::ServedLoading& loading : design.loadings) {
        for (const sizing::LimitReading& reading : loading.tightest) {
            const Unit unit = unit_of_limit(reading.kind, units);
            table.add({loading.name, loading.demand, word_for_limit(reading.kind, say),
                       id_of(design.network, reading.element), unit.from_si(reading.value),
                       unit.from_si(reading.bound), unit.symbol});
        }
    }
    return table;
}

Table sized_pressures_table(const sizing::PipeDesign& design, const Language& say) {
    Table table{"pipe_pressures",
                say("The least pressure at each junction"),
                {{"id", say("Junction")},
                 column("pressure", say("Pressure"), design.network.units().pressure, 2),
                 {"loading", say("Loading")}}};
    for (Index node = 0, count = design.network.junction_count(); node < count; ++node) {
        const LoadedExtreme least = least_pressure_at(design, node);
        table.add({design.network.nodes[node].id, least.value, least.loading->name});
    }
    return table;
}

svg::Map sized_network_map(const Document& document, const sizing::PipeDesign& design) {
    const Language& say = document.language;
    const Units units = design.network.units();
    svg::Map map = hydraulic_map(document);
    map.frames = {say("Least pressures and greatest velocities of all loadings")};
    const Index junctions = design.network.junction_count();
    for (Index node = 0; node < design.network.nodes.size(); ++node) {
        map.nodes.values.push_back(node < junctions ? static_cast<float>(units.pressure.from_si(
                                                          least_pressure_at(design, node).value))
                                                    : NAN);
    }
    for (Index link = 0; link < design.network.links.size(); ++link) {
        map.flows.values.push_back(
            static_cast<float>(units.flow.from_si(greatest_flow_in(design, link).value)));
    }
    return map;
}

}  // namespace

void describe_pipe_design(Document& document, const sizing::SizingBrief& brief,
                          const sizing::PipeDesign& design) {
    const Language& say = document.language;
    Column cost = column("pipe_cost", say("Cost of the pipes"), {}, 2);
    cost.csv_format = "{:.2f}";
    document.add(std::move(cost), design.cost,
                 say.plural("{} pipe sized", "{} pipes sized", design.sizes.size()));
    document.add({"pipe_solutions"}, design.solutions);
    Section section{say("Pipe sizes"),
                    {bill_of_pipes(brief, design, say), tightest_limits_table(design, say)}};
    if (document.wanted.page) {
        section.blocks.emplace_back(sized_network_map(document, design));
    }
    section.blocks.emplace_back(sized_pipes_table(brief, design, say));
    section.blocks.emplace_back(sized_pressures_table(design, say));
    document.sections.push_back(std::move(section));
}

}  // namespace caudal::studies
