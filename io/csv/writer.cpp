#include "io/csv/writer.hpp"

#include "engine/results/totals.hpp"

namespace caudal::csv {
namespace {

std::string heading_of(const Series& series) {
    std::string heading = "time,id,type";
    for (const Column& column : series.columns) {
        heading.append(",").append(column.name);
    }
    return heading;
}

std::string_view status_word(LinkStatus status) {
    if (is_closed(status)) {
        return "closed";
    }
    return status == LinkStatus::active ? "active" : "open";
}

}  // namespace

Writer::Writer(const Network& network, const std::filesystem::path& folder,
               files::StagedOutputs& outputs, const Selection& selection)
    : network_{network},
      cells_{network},
      node_series_{network, selection, true},
      link_series_{network, selection, false},
      nodes_{outputs.open(folder / "nodes.csv"), heading_of(node_series_)},
      links_{outputs.open(folder / "links.csv"), heading_of(link_series_)},
      pumps_{outputs.open(folder / "pumps.csv"),
             "id,usage,efficiency,energy_intensity,mean_power,peak_power,daily_energy,daily_cost"} {
    write_units(outputs.open(folder / "units.csv"));
}

void Writer::write_units(files::OutputFile& file) const {
    Table table{file, "file,column,unit"};
    const auto row = [&table](std::string_view name, std::string_view column,
                              std::string_view unit) {
        table.field(name).field(column).field(unit).end_row();
    };
    const auto rows = [&](std::string_view name, const Series& series) {
        row(name, "time", "s");
        for (const Column& column : series.columns) {
            if (const std::string unit = cells_.unit(column); !unit.empty()) {
                row(name, column.name, unit);
            }
        }
    };
    rows("nodes.csv", node_series_);
    rows("links.csv", link_series_);
    row("pumps.csv", "usage", "%");
    row("pumps.csv", "efficiency", "%");
    row("pumps.csv", "energy_intensity", cells_.units().metric ? "kWh/m3" : "kWh/Mgal");
    row("pumps.csv", "mean_power", "kW");
    row("pumps.csv", "peak_power", "kW");
    row("pumps.csv", "daily_energy", "kWh");
}

void Writer::period(Seconds report_time, const State& state, const QualityValues& quality) {
    const std::string time = std::to_string(report_time);
    const auto write = [&](Table& table, const Series& series) {
        for (const auto& [element, label] : series.rows) {
            table.field(time).field(label);
            for (const Column& column : series.columns) {
                if (column.quantity == Quantity::status) {
                    table.field(status_word(state.status[element]));
                } else if (const auto value = cells_.value(column, element, state, quality)) {
                    table.number(*value);
                } else {
                    table.field("");
                }
            }
            table.end_row();
        }
    };
    write(nodes_, node_series_);
    write(links_, link_series_);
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
