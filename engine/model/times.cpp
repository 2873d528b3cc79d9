#include "engine/model/times.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace caudal {

std::string clock_text(Seconds time) {
    return fmt::format("{}:{:02}:{:02}", time / hour, time % hour / minute, time % minute);
}

Times Times::effective() const {
    const auto given_or = [](Seconds step, Seconds fallback) { return step > 0 ? step : fallback; };
    Times times = *this;
    times.pattern_step = given_or(pattern_step, hour);
    times.report_step = given_or(report_step, times.pattern_step);
    times.hydraulic_step =
        std::min({given_or(hydraulic_step, hour), times.pattern_step, times.report_step});
    const Seconds tenth = std::max<Seconds>(times.hydraulic_step / 10, 1);
    times.quality_step = std::min(given_or(quality_step, tenth), times.hydraulic_step);
    times.rule_step = std::min(given_or(rule_step, tenth), times.hydraulic_step);
    times.report_start = report_start > duration ? 0 : report_start;
    return times;
}

}  // namespace caudal
