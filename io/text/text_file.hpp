#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace caudal {

/// A file's contents, or a pipe's. Throws `std::runtime_error` with the cause if they cannot be
/// read or exceed `max_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes);

/// Removes the first line from the text, and returns it without its LF, CR LF or CR.
std::string_view take_line(std::string_view& text);

}  // namespace caudal
