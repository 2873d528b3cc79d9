#pragma once

#include <string>
#include <string_view>

namespace caudal {

/// A model whose results are known without solving it, with `more` sections after its own.
///
/// Pump P lifts from reservoir R, at 10 m, to A. Pipe Main (1000 m, 200 mm, C = 100) goes on to B,
/// at 5 m, which draws 20, 10 and 20 L/s at hours 0, 1 and 2. The curve's one point is 20 L/s at
/// 30 m, so H = 40 - Q^2 / 40.
inline std::string lift_model(std::string_view more = "") {
    return std::string{
        "[TITLE]\nLift\n[JUNCTIONS]\nA 0\nB 5 20 Use\n[RESERVOIRS]\nR 10\n"
        "[PIPES]\nMain A B 1000 200 100\n[PUMPS]\nP R A HEAD Maker\n[CURVES]\nMaker 20 30\n"
        "[PATTERNS]\nUse 1 0.5\n[TIMES]\nDURATION 2\n[OPTIONS]\nUNITS LPS\n"}
        .append(more);
}

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace caudal
