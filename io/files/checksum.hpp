#pragma once

#include <cstdint>
#include <string_view>

namespace caudal::files {

/// XXH64 with a seed of zero. It tells of accidents, and is no guard against forgery.
std::uint64_t checksum(std::string_view bytes);

}  // namespace caudal::files
