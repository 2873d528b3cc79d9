#pragma once

#include <span>
#include <string_view>

// The files that are built into the program: the profiles, and the report's script and style.

namespace caudal {

struct EmbeddedFile {
    std::string_view name;  ///< Without its folder.
    std::string_view text;
};

std::span<const EmbeddedFile> embedded_files();
/// Empty if there is no such file.
std::string_view embedded(std::string_view name);

}  // namespace caudal
