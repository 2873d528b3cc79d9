#include "io/hyd/recording.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "io/files/staged_outputs.hpp"
#include "io/out/format.hpp"

namespace caudal::hyd {
namespace {

constexpr std::int32_t format_version = 201;
constexpr float no_setting = -1e10F;
constexpr std::size_t chunk_size = std::size_t{1} << 20U;
constexpr std::int64_t word_size = 4;
constexpr std::int64_t header_size = 8 * word_size;
constexpr std::string_view end_mark = "\x1A";
constexpr std::string_view appendix_mark = "CAUDALH1";

LinkStatus status_of(float stored) {
    return static_cast<LinkStatus>(static_cast<int>(stored));
}

/// In the order of the appendix.
std::vector<double*> totals_in(EnergyUse& use) {
    std::vector<double*> totals{&use.peak_power, &use.span};
    for (PumpUsage& pump : use.pumps) {
        totals.insert(totals.end(), {&pump.time_on, &pump.efficiency_time, &pump.intensity_time,
                                     &pump.energy, &pump.volume, &pump.peak_power, &pump.cost});
    }
    return totals;
}

/// False if the file ends first.
bool read_whole(std::istream& file, void* data, std::size_t size) {
    return !file.read(static_cast<char*>(data), static_cast<std::streamsize>(size)).fail();
}

/// Copies steps up to the one with no span, and says whether there was one.
bool copy_steps(std::istream& file, std::int64_t step_size, files::Spool& spool) {
    std::string step(static_cast<std::size_t>(step_size), '\0');
    while (read_whole(file, step.data(), step.size())) {
        spool.append(step);
        if (step.ends_with(std::string(word_size, '\0'))) {
            return true;
        }
    }
    return false;
}

void write_spool(files::Spool& spool, files::OutputFile& file) {
    std::string chunk;
    for (std::int64_t offset = 0; offset < spool.size(); offset += std::ssize(chunk)) {
        const auto size = std::min<std::int64_t>(chunk_size, spool.size() - offset);
        chunk.resize(static_cast<std::size_t>(size));
        spool.read(offset, std::as_writable_bytes(std::span{chunk}));
        file.write(chunk);
    }
}

std::int32_t stored_time(Seconds time) {
    if (time > std::numeric_limits<std::int32_t>::max()) {
        throw files::FileError{"a hydraulics file cannot hold times beyond 68 years"};
    }
    return static_cast<std::int32_t>(time);
}

}  // namespace

StepRecording::StepRecording(const Network& network)
    : nodes_{count_of(network.nodes)},
      values_(2 * network.nodes.size() + 3 * network.links.size()) {
    const ElementCounts counts = count_elements(network);
    const auto whole = [](std::size_t count) { return static_cast<std::int32_t>(count); };
    header_ = {out::magic_number,
               format_version,
               whole(nodes_),
               whole(network.links.size()),
               whole(counts.reservoirs + counts.tanks),
               whole(counts.pumps),
               whole(counts.valves),
               stored_time(network.times.duration)};
    bytes_.append(files::bytes_of(std::span<const std::int32_t>{header_}));

    const Units units{FlowUnit::cfs, PressureUnit::feet, 1.0};
    const double roughness = uses_wall_roughness(network.hydraulics.friction) ? epanet::foot : 1.0;
    setting_scale_.resize(network.links.size());
    absent_setting_.resize(network.links.size(), no_setting);
    for (Index at = 0; at < network.links.size(); ++at) {
        const Link& link = network.links[at];
        if (const Pipe* pipe = link.pipe()) {
            absent_setting_[at] = static_cast<float>(pipe->roughness / roughness);
        } else if (link.is_valve(ValveType::gpv)) {
            absent_setting_[at] = static_cast<float>(link.valve()->curve.value_or(0) + 1);
        } else {
            setting_scale_[at] = setting_unit(units, link).from_si(1.0);
        }
    }
}

StepRecording::StepRecording(const Network& network, const std::filesystem::path& path)
    : StepRecording{network} {
    std::ifstream file{path, std::ios::binary};
    if (!file) {
        throw files::PathError{"cannot open " + path.string()};
    }
    decltype(header_) header{};
    file.read(reinterpret_cast<char*>(header.data()), sizeof header);
    if (header != header_) {
        throw Mismatch{path.string() + " is no hydraulics file of this network and duration"};
    }
    if (copy_steps(file, step_size(), bytes_)) {
        bytes_.append(end_mark);
        read_appendix(network, file.ignore(std::ssize(end_mark)));
    }
}

void StepRecording::read_appendix(const Network& network, std::istream& file) {
    std::string mark(appendix_mark.size(), '\0');
    if (!read_whole(file, mark.data(), mark.size()) || mark != appendix_mark) {
        return;
    }
    std::int64_t first = 0;
    bool is_whole = read_whole(file, &first, sizeof first) &&
                    copy_steps(file, step_size(), solutions_) && first >= 0 &&
                    first == (bytes_.size() - header_size - solutions_.size()) / step_size();
    EnergyUse use;
    for (Index link = 0; link < network.links.size(); ++link) {
        if (network.links[link].pump() != nullptr) {
            use.pumps.push_back({.link = link});
        }
    }
    for (double* total : totals_in(use)) {
        is_whole = is_whole && read_whole(file, total, sizeof *total) && std::isfinite(*total);
    }
    if (!is_whole) {
        throw Damaged{"the saved hydraulics are damaged"};
    }
    first_varying_ = first;
    energy_ = std::move(use);
}

std::int64_t StepRecording::step_size() const {
    return (std::ssize(values_) + 2) * word_size;
}

void StepRecording::add_solution(const State& state) {
    time_ = stored_time(state.time);
    float* next = values_.data();
    const auto put = [&next](std::size_t count, auto value_at) {
        for (std::size_t at = 0; at < count; ++at) {
            next[at] = static_cast<float>(value_at(at));
        }
        next += count;
    };
    const std::size_t links = setting_scale_.size();
    constexpr double per_cfs = 1.0 / epanet::cfs;
    put(nodes_, [&](std::size_t at) { return state.outflow[at] * per_cfs; });
    put(nodes_, [&](std::size_t at) { return state.head[at] * (1.0 / epanet::foot); });
    put(links,
        [&](std::size_t at) { return state.flow_through(static_cast<Index>(at)) * per_cfs; });
    put(links, [&](std::size_t at) { return static_cast<int>(state.status[at]); });
    put(links, [&](std::size_t at) {
        const std::optional<double>& setting = state.setting[at];
        return setting && setting_scale_[at] > 0.0 ? *setting * setting_scale_[at]
                                                   : absent_setting_[at];
    });
}

void StepRecording::put_means(const MeanFlows& mean) {
    const std::size_t links = setting_scale_.size();
    const auto flows = std::span{values_}.subspan(2 * std::size_t{nodes_}, links);
    const auto statuses = std::span{values_}.subspan(2 * std::size_t{nodes_} + links, links);
    for (std::size_t node = 0; node < nodes_; ++node) {
        values_[node] = static_cast<float>(mean.outflow[node] / epanet::cfs);
    }
    for (std::size_t link = 0; link < links; ++link) {
        flows[link] = static_cast<float>(mean.flow[link] / epanet::cfs);
        if (flows[link] != 0.0F && is_closed(status_of(statuses[link]))) {
            statuses[link] = static_cast<float>(LinkStatus::open);
        }
    }
}

void StepRecording::write_step(files::Spool& spool, Seconds span) {
    const std::int32_t stored = stored_time(span);
    spool.append(files::bytes_of(std::span{&time_, 1}));
    spool.append(files::bytes_of(std::span{values_}));
    spool.append(files::bytes_of(std::span{&stored, 1}));
}

void StepRecording::add_span(Seconds span, const std::optional<MeanFlows>& mean,
                             const EnergyUse& energy) {
    if (mean && !first_varying_) {
        first_varying_ = (bytes_.size() - header_size) / step_size();
    }
    if (first_varying_) {
        write_step(solutions_, span);
        energy_ = energy;
    }
    if (mean) {
        put_means(*mean);
    }
    write_step(bytes_, span);
    if (span == 0) {
        bytes_.append(end_mark);
    }
}

void StepRecording::save(const std::filesystem::path& path) {
    files::StagedOutputs outputs;
    files::OutputFile& file = outputs.open(path);
    write_spool(bytes_, file);
    if (first_varying_ && energy_) {
        file.write(appendix_mark);
        file.write(files::bytes_of(std::span{&*first_varying_, 1}));
        write_spool(solutions_, file);
        for (const double* total : totals_in(*energy_)) {
            file.write(files::bytes_of(std::span{total, 1}));
        }
    }
    outputs.commit();
}

Seconds StepRecording::read_step(files::Spool& spool, std::int64_t offset) {
    if (offset + step_size() > spool.size()) {
        throw Damaged{"the saved hydraulics end too soon"};
    }
    std::int32_t span = 0;
    spool.read(offset, std::as_writable_bytes(std::span{&time_, 1}));
    spool.read(offset + word_size, std::as_writable_bytes(std::span{values_}));
    spool.read(offset + step_size() - word_size, std::as_writable_bytes(std::span{&span, 1}));

    const std::size_t links = setting_scale_.size();
    int faults = time_ < 0 || span < 0 ? 1 : 0;
    for (const float value : values_) {
        faults |= std::abs(value) <= std::numeric_limits<float>::max() ? 0 : 1;
    }
    for (const float status : std::span{values_}.last(2 * links).first(links)) {
        faults |= status < 0.0F ? 1 : 0;
        faults |= status > static_cast<float>(LinkStatus::short_of_pressure) ? 1 : 0;
    }
    if (faults != 0) {
        throw Damaged{"the saved hydraulics are damaged"};
    }
    return span;
}

Seconds StepRecording::play(std::int64_t step, State& state, std::optional<MeanFlows>& mean) {
    const std::size_t links = setting_scale_.size();
    const std::span<const float> values{values_};
    const auto flows = values.subspan(2 * std::size_t{nodes_}, links);
    const auto statuses = values.subspan(2 * std::size_t{nodes_} + links, links);
    const auto settings = values.last(links);

    const Seconds span = read_step(bytes_, header_size + step * step_size());
    mean.reset();
    if (first_varying_ && step >= *first_varying_) {
        const auto in_si = [](std::span<const float> stored) {
            std::vector<double> result(stored.size());
            std::ranges::transform(stored, result.begin(),
                                   [](float flow) { return flow * epanet::cfs; });
            return result;
        };
        mean = {time_, in_si(flows), in_si(values.first(nodes_))};
        read_step(solutions_, (step - *first_varying_) * step_size());
    }

    state.time = time_;
    for (std::size_t node = 0; node < nodes_; ++node) {
        state.outflow[node] = values[node] * epanet::cfs;
        state.head[node] = values[nodes_ + node] * epanet::foot;
    }
    for (std::size_t link = 0; link < links; ++link) {
        state.flow[link] = flows[link] * epanet::cfs;
        state.status[link] = status_of(statuses[link]);
        if (setting_scale_[link] > 0.0) {
            state.setting[link] = settings[link] == no_setting
                                      ? std::nullopt
                                      : std::optional{settings[link] / setting_scale_[link]};
        }
    }
    return span;
}

}  // namespace caudal::hyd
