#include <cmath>

#include "io/inp/reading.hpp"

namespace caudal::inp {
namespace {

/// The time that the row's keywords name, if any.
Seconds* time_named(const Row& row, Times& times) {
    if (row.is(0, "PATTern") || row.is(0, "REPOrt")) {
        constexpr Keywords<bool, 3> kinds{{{"TIMEstep", true}, {"STEP", true}, {"STARt", false}}};
        const bool is_step = row.choice(1, "kind of time", kinds);
        if (row.is(0, "PATTern")) {
            return is_step ? &times.pattern_step : &times.pattern_start;
        }
        return is_step ? &times.report_step : &times.report_start;
    }
    const Keywords<Seconds*, 5> others{{
        {"DURAtion", &times.duration},
        {"HYDRaulic", &times.hydraulic_step},
        {"QUALity", &times.quality_step},
        {"RULE", &times.rule_step},
        {"STARt", &times.clock_start},
    }};
    return find_keyword(row[0], others).value_or(nullptr);
}

void read_time(Row& row, Network& network) {
    if (row.is(0, "STATistic")) {
        network.report.statistic = row.choice(1, "statistic", statistics);
        return;
    }
    if (row.is(0, "MINImum")) {
        row.ignore("the minimum travel time is obsolete", Code::nonstandard_input);
        return;
    }
    Seconds* time = time_named(row, network.times);
    if (time == nullptr || row.is(1, "DATE")) {
        row.ignore("it is not one of EPANET's times");
        return;
    }
    // The value follows any number of keywords: "START CLOCKTIME", "HYDRAULIC TIME STEP".
    std::size_t first = 1;
    while (first + 1 < row.size() && !row[first].empty() && is_letter(row[first].front())) {
        ++first;
    }
    *time = std::llround(row.seconds(first, "time"));
    network.times.clock_start %= day;
}

}  // namespace

void read_times(Reading& reading) {
    reading.for_each_row(Section::times, [&] { read_time(reading.row, reading.network); });
}

}  // namespace caudal::inp
