#pragma once

#include <cstddef>

/// Bounds on a model's file. Each is far above real use; past one, the reader stops at once.
namespace caudal::inp::limits {

inline constexpr std::size_t file_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t line_bytes = std::size_t{1} << 24U;
inline constexpr std::size_t rows = 50'000'000;
inline constexpr std::size_t elements =
    10'000'000;  ///< Junctions, tanks with reservoirs, or links.
inline constexpr std::size_t id_bytes = 1024;
inline constexpr std::size_t errors = 10'000;

// What stock EPANET reads.
inline constexpr std::size_t epanet_id_bytes = 31;
inline constexpr std::size_t epanet_line_bytes = 1023;
inline constexpr std::size_t epanet_row_words = 40;

}  // namespace caudal::inp::limits
