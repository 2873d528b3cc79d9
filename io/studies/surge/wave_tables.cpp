#include "io/studies/surge/wave_tables.hpp"

#include <algorithm>

#include "engine/surge/replay/wave_frames.hpp"

namespace caudal::studies {
namespace {

Table route_table(const surge::SurgeRecord& record, const surge::WaveFrames& frames,
                  const Language& say) {
    const Unit length = record.network.units().length;
    Table table{in_csv("route"),
                "",
                {{"point"},
                 {"pipe"},
                 {"node"},
                 column("distance", say("Distance"), length),
                 column("elevation", say("Pipe"), length),
                 column("steady_head", say("Steady"), length),
                 column("max_head", say("Highest"), length),
                 column("min_head", say("Lowest"), length),
                 column("vapour_head", say("Vapour"), length),
                 column("rating_head", say("Rating"), length),
                 column("least_head", say("Least allowed"), length)}};
    for (const auto& [chainage, link, station, node] : frames.points) {
        const double elevation = station.elevation;
        const auto head_of = [elevation](std::optional<double> pressure) {
            return pressure ? Cell{elevation + *pressure} : Cell{};
        };
        const surge::PipeOptions& limits = record.options.pipes[link];
        table.add({static_cast<std::int64_t>(table.rows.size() + 1), record.network.links[link].id,
                   node ? record.network.nodes[*node].id : "", chainage, elevation,
                   station.head.initial, station.head.max.value, station.head.min.value,
                   head_of(record.options.site.vapour_head(record.network)), head_of(limits.rating),
                   head_of(limits.min_pressure)});
    }
    return table;
}

Table wave_table(const surge::WaveFrames& frames, const Unit& length) {
    Table table{in_csv("wave"), "", {column("time", in_seconds)}};
    const std::size_t count = frames.points.size();
    for (std::size_t point = 1; point <= count; ++point) {
        table.columns.push_back(column(fmt::format("head_{}", point), length));
    }
    table.stream = [&frames, count](const Table::RowVisitor& visit) {
        for (std::size_t at = 0; at < frames.times.size(); ++at) {
            Cells row{frames.times[at]};
            for (const float head : std::span{frames.heads}.subspan(at * count, count)) {
                row.emplace_back(static_cast<double>(head));
            }
            visit(std::move(row));
        }
    };
    return table;
}

}  // namespace

void tabulate_wave(Job& job, Document& document, const surge::SurgeRecord& record,
                   const std::optional<EnvelopePath>& path) {
    const auto& events = record.summary.events;
    const auto event = std::ranges::find_if(
        events, [](const surge::EventResult& each) { return !each.path.empty(); });
    if (!path && event == events.end()) {
        return;
    }
    const EnvelopePath route = path ? *path : EnvelopePath{event->node, event->path};
    const surge::WaveFrames& frames =
        job.keep(surge::replay_wave(record.network, record.options, record.summary, route.start,
                                    route.links, job.progress("Simulating")));
    if (!frames.points.empty()) {
        document.data.push_back(route_table(record, frames, document.language));
        document.data.push_back(wave_table(frames, record.network.units().length));
    }
}

}  // namespace caudal::studies
