#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/model/diagnostic.hpp"

// All text from here is whole lines, and safe for a terminal.

namespace caudal::screen {

/// As "1 tank" or "3 tanks".
std::string counted(std::int64_t count, std::string_view noun);

/// Every diagnostic in order, as "net.inp:12: error: ...", with the offending line below.
std::string list_diagnostics(std::span<const Diagnostic> diagnostics);

/// The first few of each cause, gravest first, and a count of the rest. It shows as many as fit in
/// `max_lines`, but every error and at least one of each cause.
std::string group_diagnostics(std::span<const Diagnostic> diagnostics, std::size_t max_lines);

}  // namespace caudal::screen
