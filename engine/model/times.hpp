#pragma once

#include <cstdint>
#include <string>

namespace caudal {

using Seconds = std::int64_t;
inline constexpr Seconds minute = 60;
inline constexpr Seconds hour = 60 * minute;
inline constexpr Seconds day = 24 * hour;
/// A thousand years: far above any study, and far below overflow.
inline constexpr Seconds max_time = 365'250 * day;

/// As "27:05:00".
std::string clock_text(Seconds time);

/// A model's times as its author gave them. Zero leaves a step to its default.
struct Times {
    Seconds duration = 0;
    Seconds hydraulic_step = hour;
    Seconds quality_step = 0;
    Seconds rule_step = 0;
    Seconds pattern_step = hour;
    Seconds pattern_start = 0;
    Seconds report_step = hour;
    Seconds report_start = 0;
    Seconds clock_start = 0;  ///< The time of day at which the run begins.

    /// The times that a run uses: defaults filled in, and no step longer than one it must resolve.
    [[nodiscard]] Times effective() const;

    [[nodiscard]] std::int64_t pattern_period(Seconds time) const {
        return (time + pattern_start) / pattern_step;
    }
    [[nodiscard]] Seconds time_of_day(Seconds time) const { return (time + clock_start) % day; }
};

}  // namespace caudal
