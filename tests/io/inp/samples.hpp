#pragma once

#include <string>
#include <string_view>

#include "io/inp/limits.hpp"
#include "io/inp/reader.hpp"
#include "io/text/text_file.hpp"

namespace caudal::inp {

/// Eight lines, to which a test may add sections.
inline constexpr std::string_view one_pipe = R"([JUNCTIONS]
tap 10 5
[RESERVOIRS]
src 60
[PIPES]
p1 src tap 1000 150 120
[OPTIONS]
UNITS LPS
)";

inline std::string one_pipe_with(std::string_view more) {
    return std::string{one_pipe}.append(more);
}

inline Diagnostics diagnostics_of(std::string_view text) {
    return read_text(text, "model.inp").diagnostics;
}

inline std::string every_section() {
    return read_bytes(CAUDAL_SOURCE_DIR "/tests/data/every_section.inp", limits::file_bytes);
}

}  // namespace caudal::inp
