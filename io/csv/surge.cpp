#include "io/csv/surge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/csv/table.hpp"

namespace caudal::csv {
namespace {

using surge::Record;

Table& put(Table& table, const Unit& unit, std::initializer_list<std::optional<double>> values) {
    for (const std::optional<double> value : values) {
        value ? table.number(unit.from_si(*value)) : table.field("");
    }
    return table;
}

void write_surge_nodes(const Record& record, files::OutputFile& file) {
    const Units units = record.network.units();
    Table table{file,
                "id,initial_head,max_head,min_head,max_time,min_time,elevation,"
                "initial_pressure,max_pressure,min_pressure,max_cavity"};
    for (Index node = 0; node < record.summary.nodes.size(); ++node) {
        const auto& [head, cavity] = record.summary.nodes[node];
        const double z = record.network.nodes[node].elevation;
        table.field(text_field(record.network.nodes[node].id));
        // In full, since single precision would round a head of 2,000 m by 0.1 mm.
        for (const double value : {head.initial, head.max.value, head.min.value}) {
            table.field(fmt::format("{:.6f}", units.length.from_si(value)));
        }
        table.number(head.max.time).number(head.min.time).number(units.length.from_si(z));
        put(table, units.pressure, {head.initial - z, head.max.value - z, head.min.value - z});
        put(table, units.volume, {cavity}).end_row();
    }
}

void write_surge_pipes(const Record& record, files::OutputFile& file) {
    const Units units = record.network.units();
    Table table{file,
                "id,treatment,reaches,wave_speed,used_wave_speed,change_percent,source,"
                "max_pressure,max_distance,max_time,min_pressure,min_distance,min_time,"
                "max_cavity,rating,min_allowed,margin,result"};
    for (const surge::PipeResult& pipe : record.summary.pipes) {
        const surge::PipeOptions& given = record.options.pipes[pipe.link];
        const auto simulated = [&](double value) {
            return pipe.stations.empty() ? std::nullopt : std::optional{value};
        };
        table.field(text_field(record.network.links[pipe.link].id)).field(name_of(pipe.treatment));
        table.field(std::to_string(pipe.reaches));
        put(table, units.velocity, {given.wave_speed, simulated(pipe.wave_speed)});
        put(table, {0.01, ""}, {simulated(pipe.wave_speed / given.wave_speed - 1.0)});
        table.field(text_field(given.wave_speed_source));
        for (const surge::PressurePeak& peak : {pipe.highest, pipe.lowest}) {
            put(table, units.pressure, {simulated(peak.pressure)});
            put(table, units.length, {simulated(peak.distance)});
            put(table, {}, {simulated(peak.time)});
        }
        put(table, units.volume, {simulated(pipe.max_cavity)});
        put(table, units.pressure, {given.rating, given.min_pressure, pipe.margin});
        table.field(!pipe.margin ? "" : pipe.fails() ? "fail" : "pass").end_row();
    }
}

void write_envelopes(const Record& record, files::OutputFile& file) {
    const Units units = record.network.units();
    Table table{
        file,
        "pipe,distance,elevation,initial_head,max_head,min_head,max_time,min_time,max_cavity"};
    for (const surge::PipeResult& pipe : record.summary.pipes) {
        const std::string id = text_field(record.network.links[pipe.link].id);
        for (const auto& [distance, elevation, head, cavity] : pipe.stations) {
            put(table.field(id), units.length,
                {distance, elevation, head.initial, head.max.value, head.min.value});
            put(table.number(head.max.time).number(head.min.time), units.volume, {cavity})
                .end_row();
        }
    }
}

template <class Wanted>
void write_histories(const Record& record, files::OutputFile& file, Wanted is_wanted) {
    std::vector<std::pair<const surge::History*, Unit>> columns;
    std::string heading = "time";
    for (const surge::History& history : record.summary.histories) {
        if (is_wanted(history)) {
            const std::string& id =
                record.id_of(history.element.kind == ElementRef::Kind::link, history.element.index);
            heading +=
                ',' + text_field(history.device ? fmt::format("{}:{}", name_of(*history.device), id)
                                                : id);
            columns.emplace_back(&history, record.unit_of(history.measure));
        }
    }
    Table table{file, heading};
    for (std::int64_t step = 0; !columns.empty() && step <= record.summary.steps; ++step) {
        table.field(fmt::format("{:.10g}", static_cast<double>(step) * record.summary.time_step));
        for (const auto& [history, unit] : columns) {
            table.number(unit.from_si(history->values[step]));
        }
        table.end_row();
    }
}

void write_strokes(const Record& record, files::OutputFile& file) {
    const Units units = record.network.units();
    Table table{file, "event,id,time,opening,flow,pressure_drop,cavitation_index"};
    for (const surge::EventResult& event : record.summary.events) {
        for (const surge::StrokeSample& sample : event.stroke) {
            table.field(name_of(event.kind)).field(text_field(record.id_of(event)));
            put(table.number(sample.time).number(sample.travel), units.flow, {sample.flow});
            put(table, units.pressure, {sample.head_drop});
            put(table, {}, {sample.cavitation_index}).end_row();
        }
    }
}

constexpr std::string_view verdict_heading =
    "result,margin,max_pressure,min_pressure,max_cavity,wave_speed_factor,remarks";

void end_with_verdict(Table& table, const Units& units, const surge::Verdict& verdict) {
    const auto pressure = [](const std::optional<surge::PressurePeak>& peak) {
        return peak ? std::optional{peak->pressure} : std::nullopt;
    };
    put(table.field(surge::result_of(verdict)), units.pressure,
        {verdict.margin, pressure(verdict.highest), pressure(verdict.lowest)});
    put(table, units.volume, {verdict.max_cavity}).number(verdict.wave_speed_factor);
    table.field(text_field(fmt::format("{}", fmt::join(verdict.remarks, "; ")))).end_row();
}

void write_ranking(const Record& record, files::OutputFile& file) {
    Table table{file, fmt::format("rank,design,cost,{}", verdict_heading)};
    int rank = 0;
    for (const surge::Verdict& verdict : record.choice.ranking) {
        table.field(std::to_string(++rank)).field(text_field(verdict.name));
        table.field(verdict.cost ? fmt::format("{}", *verdict.cost) : "");
        end_with_verdict(table, record.network.units(), verdict);
    }
}

void write_searches(const Record& record, files::OutputFile& file) {
    Table table{file, fmt::format("design,variable,value,chosen,{}", verdict_heading)};
    for (const surge::SearchResult& result : record.choice.searches) {
        for (const auto& [value, verdict] : result.samples) {
            table.field(text_field(verdict.name)).field(name_of(result.search.variable));
            put(table, record.unit_of(result.search.variable), {value});
            table.field(result.found && result.found->value == value ? "yes" : "");
            end_with_verdict(table, record.network.units(), verdict);
        }
    }
}

}  // namespace

SurgeWriter::SurgeWriter(const std::filesystem::path& folder, files::StagedOutputs& outputs) {
    for (const std::string_view name : {"nodes", "pipes", "envelopes", "heads", "flows", "speeds",
                                        "devices", "strokes", "ranking", "search"}) {
        files_[name] = &outputs.open(folder / fmt::format("{}.csv", name));
    }
}

void SurgeWriter::write(const Record& record) {
    using surge::History;
    using surge::Measure;
    write_surge_nodes(record, *files_.at("nodes"));
    write_surge_pipes(record, *files_.at("pipes"));
    write_envelopes(record, *files_.at("envelopes"));
    for (const auto& [name, measure] :
         {std::pair{"heads", Measure::head}, std::pair{"flows", Measure::flow},
          std::pair{"speeds", Measure::speed}}) {
        write_histories(record, *files_.at(name), [wanted = measure](const History& history) {
            return !history.device && history.measure == wanted;
        });
    }
    write_histories(record, *files_.at("devices"),
                    [](const History& history) { return history.device.has_value(); });
    write_strokes(record, *files_.at("strokes"));
    write_ranking(record, *files_.at("ranking"));
    write_searches(record, *files_.at("search"));
}

}  // namespace caudal::csv
