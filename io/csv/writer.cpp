#include "io/csv/writer.hpp"

#include "engine/results/totals.hpp"

namespace caudal::csv {
namespace {

/// The ID and type fields of each element.
template <class Element>
std::vector<std::string> fields_of(const std::vector<Element>& elements) {
    std::vector<std::string> fields;
    fields.reserve(elements.size());
    for (const Element& element : elements) {
        fields.push_back((text_field(element.id) + ',').append(kind_name(element)));
    }
    return fields;
}

std::string_view status_word(LinkStatus status) {
    if (is_closed(status)) {
        return "closed";
    }
    return status == LinkStatus::active ? "active" : "open";
}

void write_units(files::OutputFile& file, const Units& units) {
    Table table{file, "file,column,unit"};
    const auto row = [&table](std::string_view name, std::string_view column,
                              std::string_view unit) {
        table.field(name).field(column).field(unit).end_row();
    };
    row("nodes.csv", "time", "s");
    row("nodes.csv", "demand", units.flow.symbol);
    row("nodes.csv", "head", units.length.symbol);
    row("nodes.csv", "pressure", units.pressure.symbol);
    row("links.csv", "time", "s");
    row("links.csv", "flow", units.flow.symbol);
    row("links.csv", "velocity", units.velocity.symbol);
    row("links.csv", "head_loss", units.length.symbol);
    row("links.csv", "unit_head_loss", symbol_of(Quantity::head_loss, units));
    row("pumps.csv", "usage", "%");
    row("pumps.csv", "efficiency", "%");
    row("pumps.csv", "energy_intensity", units.metric ? "kWh/m3" : "kWh/Mgal");
    row("pumps.csv", "mean_power", "kW");
    row("pumps.csv", "peak_power", "kW");
    row("pumps.csv", "daily_energy", "kWh");
}

}  // namespace

Writer::Writer(const Network& network, const std::filesystem::path& folder,
               files::StagedOutputs& outputs)
    : network_{network},
      reported_{network},
      node_fields_{fields_of(network.nodes)},
      link_fields_{fields_of(network.links)},
      nodes_{outputs.open(folder / "nodes.csv"), "time,id,type,demand,head,pressure"},
      links_{outputs.open(folder / "links.csv"),
             "time,id,type,flow,velocity,head_loss,unit_head_loss,friction_factor,status,setting"},
      pumps_{outputs.open(folder / "pumps.csv"),
             "id,usage,efficiency,energy_intensity,mean_power,peak_power,daily_energy,daily_cost"} {
    write_units(outputs.open(folder / "units.csv"), reported_.units());
}

void Writer::period(Seconds report_time, const State& state, const QualityValues& /*quality*/) {
    const std::string time = std::to_string(report_time);
    for (Index node = 0; node < node_fields_.size(); ++node) {
        nodes_.field(time).field(node_fields_[node]);
        for (const Quantity quantity : {Quantity::demand, Quantity::head, Quantity::pressure}) {
            nodes_.number(reported_.value(quantity, node, state));
        }
        nodes_.end_row();
    }
    for (Index link = 0; link < link_fields_.size(); ++link) {
        write_link(time, link, state);
    }
}

void Writer::write_link(std::string_view time, Index link, const State& state) {
    const auto write_if = [&](bool applies, Quantity quantity) {
        if (applies) {
            links_.number(reported_.value(quantity, link, state));
        } else {
            links_.field("");
        }
    };
    const bool is_pipe = network_.links[link].pipe() != nullptr;
    links_.field(time).field(link_fields_[link]);
    write_if(true, Quantity::flow);
    write_if(network_.links[link].pump() == nullptr, Quantity::velocity);
    links_.number(reported_.total_head_loss(link, state));
    write_if(is_pipe, Quantity::head_loss);
    write_if(is_pipe, Quantity::friction_factor);
    links_.field(status_word(state.status[link]));
    write_if(state.setting[link].has_value(), Quantity::setting);
    links_.end_row();
}

void Writer::finish(const RunSummary& summary) {
    for (const PumpEnergy& pump : report_energy(network_, summary.energy).pumps) {
        pumps_.field(text_field(network_.links[pump.link].id));
        for (const double value : {pump.usage, pump.efficiency, pump.intensity, pump.mean_power,
                                   pump.peak_power, pump.daily_energy, pump.daily_cost}) {
            pumps_.number(value);
        }
        pumps_.end_row();
    }
}

}  // namespace caudal::csv
