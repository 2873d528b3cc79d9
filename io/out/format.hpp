#pragma once

#include <array>
#include <bit>
#include <cstdint>

// The records of EPANET's binary results file. In order, a file holds:
//
//   Header
//   IDs of nodes, then of links
//   for links: start nodes, end nodes, types      (int32; elements count from 1)
//   for reservoirs and tanks: nodes, areas
//   node elevations, link lengths, link diameters (float)
//   a PumpRecord for each pump, then the demand charge
//   the values of a PeriodTable for each period
//   Trailer

namespace caudal::out {

static_assert(std::endian::native == std::endian::little, "records are written as they lie");

inline constexpr std::int32_t magic_number = 516114521;
inline constexpr std::int32_t format_version = 20012;

/// Text is padded with zeros, and has at least one.
using Id = std::array<char, 32>;

struct Header {
    std::int32_t magic = magic_number;
    std::int32_t version = format_version;
    std::int32_t nodes = 0;
    std::int32_t reservoirs_and_tanks = 0;
    std::int32_t links = 0;
    std::int32_t pumps = 0;
    std::int32_t valves = 0;
    std::int32_t quality_analysis = 0;
    std::int32_t trace_node = 0;
    std::int32_t flow_unit = 0;
    std::int32_t pressure_unit = 0;
    std::int32_t statistic = 0;
    std::int32_t report_start = 0;
    std::int32_t report_step = 0;
    std::int32_t duration = 0;
    std::array<std::array<char, 80>, 3> title{};
    std::array<char, 260> model_file{};
    std::array<char, 260> report_file{};
    Id chemical{};
    Id quality_unit{};
};
static_assert(sizeof(Header) == 884);

/// As `PumpEnergy`.
struct PumpRecord {
    std::int32_t link = 0;
    float usage = 0.0F;
    float efficiency = 0.0F;
    float intensity = 0.0F;
    float mean_power = 0.0F;
    float peak_power = 0.0F;
    float daily_cost = 0.0F;
};
static_assert(sizeof(PumpRecord) == 28);

struct Trailer {
    /// Mass an hour: reacted in the bulk of pipes, at their walls and in tanks; added by sources.
    std::array<float, 4> mass_rates{};
    std::int32_t periods = 0;
    std::int32_t warning = 0;  ///< EPANET's number for the last one, or zero.
    std::int32_t magic = magic_number;
};
static_assert(sizeof(Trailer) == 28);

}  // namespace caudal::out
