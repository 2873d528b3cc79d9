#include "io/out/reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/output_file.hpp"

namespace caudal::out {

template <class Item>
void Reader::read(std::span<Item> items) {
    if (!stream_.read(reinterpret_cast<char*>(items.data()),
                      static_cast<std::streamsize>(items.size_bytes()))) {
        fail("it is cut short");
    }
}

template <class Item>
std::vector<Item> Reader::read_array(std::int32_t count) {
    if (count < 0 || count > size_ / std::int64_t{sizeof(Item)}) {
        fail("it is cut short");
    }
    std::vector<Item> items(count);
    read(std::span{items});
    return items;
}

std::vector<std::string> Reader::read_ids(std::int32_t count) {
    std::vector<std::string> ids;
    for (const Id& id : read_array<Id>(count)) {
        ids.emplace_back(id.begin(), std::find(id.begin(), id.end(), '\0'));
    }
    return ids;
}

Reader::Reader(const std::filesystem::path& path) : path_{path}, stream_{path, std::ios::binary} {
    std::error_code error;
    size_ = static_cast<std::int64_t>(std::filesystem::file_size(path, error));
    if (error || !stream_) {
        fail(error ? error.message() : "it cannot be opened");
    }
    Header& header = contents_.header;
    read(std::span{&header, 1});
    if (header.magic != magic_number || header.nodes < 1) {
        fail("it is not a results file");
    }
    contents_.node_ids = read_ids(header.nodes);
    contents_.link_ids = read_ids(header.links);
    contents_.start_nodes = read_array<std::int32_t>(header.links);
    contents_.end_nodes = read_array<std::int32_t>(header.links);
    contents_.link_types = read_array<std::int32_t>(header.links);
    contents_.tank_nodes = read_array<std::int32_t>(header.reservoirs_and_tanks);
    contents_.tank_areas = read_array<float>(header.reservoirs_and_tanks);
    contents_.elevations = read_array<float>(header.nodes);
    contents_.lengths = read_array<float>(header.links);
    contents_.diameters = read_array<float>(header.links);
    contents_.pumps = read_array<PumpRecord>(header.pumps);
    read(std::span{&contents_.demand_charge, 1});

    periods_offset_ = stream_.tellg();
    period_size_ = std::ssize(files::bytes_of(PeriodTable(header.nodes, header.links).values()));
    const std::int64_t trailer_offset = size_ - std::int64_t{sizeof(Trailer)};
    stream_.seekg(trailer_offset);
    read(std::span{&contents_.trailer, 1});
    if (contents_.trailer.magic != magic_number ||
        contents_.trailer.periods != (trailer_offset - periods_offset_) / period_size_) {
        fail("it is cut short");
    }
}

PeriodTable Reader::period(std::int64_t number) {
    if (number < 0 || number >= contents_.trailer.periods) {
        fail(fmt::format("it has no period {}", number));
    }
    PeriodTable table(contents_.header.nodes, contents_.header.links);
    stream_.seekg(periods_offset_ + number * period_size_);
    read(table.values());
    return table;
}

void Reader::fail(std::string_view cause) const {
    throw files::FileError{fmt::format("cannot read {}: {}", path_.string(), cause)};
}

}  // namespace caudal::out
