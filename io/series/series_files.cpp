#include "io/series/series_files.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace caudal::series {

std::string Series::file() const {
    return fmt::format("{}_{}.f32", is_of_node(quantity) ? "node" : "link", name);
}

std::vector<Series> series_of(const Network& network, const Language& say) {
    std::vector<Series> all;
    const auto add = [&](Quantity quantity, const char* name, std::string label) -> Series& {
        all.push_back(
            {quantity, name, std::move(label), std::string{symbol_of(quantity, network.units())}});
        return all.back();
    };
    add(Quantity::pressure, "pressure", say("Pressure"));
    add(Quantity::head, "head", say("Head"));
    add(Quantity::demand, "demand", say("Demand"));
    add(Quantity::flow, "flow", say("Flow"));
    add(Quantity::velocity, "velocity", say("Velocity"));
    add(Quantity::head_loss, "head_loss", say("Head loss (whole, for pumps and valves)"));
    add(Quantity::friction_factor, "friction_factor", say("Friction factor"));
    add(Quantity::status, "status", say("Status"));
    add(Quantity::setting, "setting", say("Setting"));
    if (const QualityOptions& quality = network.quality;
        quality.analysis != QualityAnalysis::none) {
        const std::string label = quality.analysis == QualityAnalysis::age     ? say("Water age")
                                  : quality.analysis == QualityAnalysis::trace ? say("Source trace")
                                                                               : quality.chemical;
        add(Quantity::quality, "quality", label).unit = quality_symbol(quality);
        add(Quantity::link_quality, "quality", label).unit = quality_symbol(quality);
        if (quality.analysis == QualityAnalysis::chemical) {
            add(Quantity::reaction_rate, "reaction_rate", say("Reaction rate")).unit =
                quality.concentration_unit + "/d";
        }
    }
    add(Quantity::elevation, "elevation", say("Elevation")).is_constant = true;
    add(Quantity::length, "length", say("Length")).is_constant = true;
    add(Quantity::diameter, "diameter", say("Diameter")).is_constant = true;
    return all;
}

std::map<int, std::string> status_words(const Language& say) {
    const auto number = [](LinkStatus status) { return static_cast<int>(status); };
    return {{number(LinkStatus::short_of_head), say("Closed: short of head")},
            {number(LinkStatus::held_closed), say("Closed for now")},
            {number(LinkStatus::closed), say.as("status", "Closed")},
            {number(LinkStatus::open), say.as("status", "Open")},
            {number(LinkStatus::active), say.as("status", "Active")},
            {number(LinkStatus::short_of_flow), say("Open: short of flow")},
            {number(LinkStatus::short_of_pressure), say("Open: short of pressure")}};
}

std::uint64_t period_bytes(const Network& network) {
    std::uint64_t values = 0;
    for (const Series& each : series_of(network, {})) {
        if (!each.is_constant) {
            values += is_of_node(each.quantity) ? network.nodes.size() : network.links.size();
        }
    }
    return values * sizeof(float);
}

std::optional<Excess> excess_of(const Network& network, Seconds interval, std::uint64_t period,
                                std::uint64_t limit, const Language& say) {
    const Times times = network.times.effective();
    const Seconds span = std::max<Seconds>(times.duration - times.report_start, 0);
    const auto most = std::max<std::int64_t>(
        static_cast<std::int64_t>(limit / std::max<std::uint64_t>(period, 1)), 1);
    const std::int64_t periods = span / interval + 1;
    if (periods <= most) {
        return std::nullopt;
    }
    // span / interval + 1 <= most, in whole numbers, holds from span / most + 1 on.
    const Seconds least = (span / most / times.report_step + 1) * times.report_step;
    constexpr double megabyte = 1e6;
    return Excess{say("The results would take {:.0f} MB, and the limit here is {:.0f} MB. They fit "
                      "if they are recorded every {}, which does not change them.",
                      static_cast<double>(periods) * static_cast<double>(period) / megabyte,
                      static_cast<double>(limit) / megabyte, clock_text(least)),
                  least};
}

SeriesFiles::SeriesFiles(const Network& network, std::vector<Series> series, Seconds interval)
    : reported_{network},
      series_{std::move(series)},
      of_nodes_(network.nodes.size()),
      of_links_(network.links.size()),
      interval_{interval} {
    for (const Series& each : series_) {
        files_.emplace_back(each.file(), std::ios::binary)
            .exceptions(std::ios::failbit | std::ios::badbit);
    }
}

void SeriesFiles::period(Seconds report_time, const State& state, const QualityValues& quality) {
    if (!times_.empty() && (report_time - times_.front()) % interval_ != 0) {
        return;
    }
    for (std::size_t at = 0; at < series_.size(); ++at) {
        const Series& each = series_[at];
        if (!each.is_constant || times_.empty()) {
            std::vector<float>& values = is_of_node(each.quantity) ? of_nodes_ : of_links_;
            reported_.column(each.quantity, state, values, quality);
            files_[at].write(reinterpret_cast<const char*>(values.data()),
                             static_cast<std::streamsize>(values.size() * sizeof(float)));
        }
    }
    times_.push_back(report_time);
}

void SeriesFiles::finish(const RunSummary& /*summary*/) {
    for (std::ofstream& file : files_) {
        file.close();
    }
}

}  // namespace caudal::series
