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

std::int32_t stored_time(Seconds time) {
    if (time > std::numeric_limits<std::int32_t>::max()) {
        throw files::FileError{"a hydraulics file cannot hold times beyond 68 years"};
    }
    return static_cast<std::int32_t>(time);
}

}  // namespace

Recording::Recording(const Network& network)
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

Recording::Recording(const Network& network, const std::filesystem::path& path)
    : Recording{network} {
    std::ifstream file{path, std::ios::binary};
    if (!file) {
        throw files::PathError{"cannot open " + path.string()};
    }
    decltype(header_) header{};
    file.read(reinterpret_cast<char*>(header.data()), sizeof header);
    if (header != header_) {
        throw Mismatch{path.string() + " is no hydraulics file of this network and duration"};
    }
    std::string chunk(chunk_size, '\0');
    while (file.read(chunk.data(), std::ssize(chunk)).gcount() > 0) {
        bytes_.append({chunk.data(), static_cast<std::size_t>(file.gcount())});
    }
}

void Recording::add_solution(const State& state) {
    const std::int32_t time = stored_time(state.time);
    bytes_.append(files::bytes_of(std::span{&time, 1}));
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
    bytes_.append(files::bytes_of(std::span{values_}));
}

void Recording::add_span(Seconds span) {
    const std::int32_t stored = stored_time(span);
    bytes_.append(files::bytes_of(std::span{&stored, 1}));
    if (span == 0) {
        bytes_.append("\x1A");
    }
}

void Recording::save(const std::filesystem::path& path) {
    files::StagedOutputs outputs;
    files::OutputFile& file = outputs.open(path);
    std::string chunk;
    for (std::int64_t offset = 0; offset < bytes_.size(); offset += std::ssize(chunk)) {
        chunk.resize(std::min<std::size_t>(chunk_size, bytes_.size() - offset));
        bytes_.read(offset, std::as_writable_bytes(std::span{chunk}));
        file.write(chunk);
    }
    outputs.commit();
}

Seconds Recording::play(std::int64_t step, State& state) {
    constexpr std::int64_t word = 4;
    const std::int64_t size = (std::ssize(values_) + 2) * word;
    const std::int64_t start = std::ssize(header_) * word + step * size;
    if (start + size > bytes_.size()) {
        throw Damaged{"the saved hydraulics end too soon"};
    }
    std::int32_t time = 0;
    std::int32_t span = 0;
    bytes_.read(start, std::as_writable_bytes(std::span{&time, 1}));
    bytes_.read(start + word, std::as_writable_bytes(std::span{values_}));
    bytes_.read(start + size - word, std::as_writable_bytes(std::span{&span, 1}));

    const std::size_t links = setting_scale_.size();
    const std::span<const float> values{values_};
    const auto flows = values.subspan(2 * std::size_t{nodes_}, links);
    const auto statuses = values.subspan(2 * std::size_t{nodes_} + links, links);
    const auto settings = values.last(links);
    int faults = time < 0 || span < 0 ? 1 : 0;
    for (const float value : values) {
        faults |= std::abs(value) <= std::numeric_limits<float>::max() ? 0 : 1;
    }
    for (const float status : statuses) {
        faults |= status < 0.0F ? 1 : 0;
        faults |= status > static_cast<float>(LinkStatus::short_of_pressure) ? 1 : 0;
    }
    if (faults != 0) {
        throw Damaged{"the saved hydraulics are damaged"};
    }

    state.time = time;
    for (std::size_t node = 0; node < nodes_; ++node) {
        state.outflow[node] = values[node] * epanet::cfs;
        state.head[node] = values[nodes_ + node] * epanet::foot;
    }
    for (std::size_t link = 0; link < links; ++link) {
        state.flow[link] = flows[link] * epanet::cfs;
        state.status[link] = static_cast<LinkStatus>(static_cast<int>(statuses[link]));
        if (setting_scale_[link] > 0.0) {
            state.setting[link] = settings[link] == no_setting
                                      ? std::nullopt
                                      : std::optional{settings[link] / setting_scale_[link]};
        }
    }
    return span;
}

}  // namespace caudal::hyd
