#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/inp/foreign_rows.hpp"
#include "io/inp/reading.hpp"

namespace caudal::inp {
namespace {

/// Whether the second word of a PATTERN or REPORT row names its step, and not its start.
constexpr Keywords<bool, 3> step_or_start{{{"TIMEstep", true}, {"STEP", true}, {"STARt", false}}};

bool has_step_and_start(const SectionRow& row) {
    return row.is(0, "PATTern") || row.is(0, "REPOrt");
}

/// The time that the row's keywords name, if any.
Seconds* time_named(const SectionRow& row, Times& times) {
    if (has_step_and_start(row)) {
        const bool is_step = row.choice(1, "kind of time", step_or_start);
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

/// What the words before a time's value say, besides naming it. EPANET skips all this.
struct TimeLabel {
    std::size_t size = 1;  ///< In words.
    std::string unit;      ///< Or AM or PM.
    std::string unknown;
};

/// How many letters at the start of a word in capitals only help to name a time.
std::size_t naming_letters(std::string_view word, bool is_start) {
    constexpr std::array<std::string_view, 17> names{
        "DURATION", "HYDRAULIC", "QUALITY",  "RULES",  "PATTERN", "REPORTING",
        "TIMESTEP", "CLOCKTIME", "STARTING", "REPORT", "START",   "CLOCK",
        "TIMES",    "TIME",      "STEPS",    "STEP",   "RULE"};
    const bool is_name =
        !word.starts_with("START") && std::ranges::find(names, word) != names.end();
    if (is_name || word == "IN" || word == "OF" || word == "AT") {
        return word.size();
    }
    std::size_t letters = 0;
    for (const std::string_view name : names) {
        if (name.starts_with("START") && !is_start) {
            continue;
        }
        const bool is_short = word.size() >= 4 && name.starts_with(word);
        const bool is_near = word.size() <= name.size() + 1 && name.size() <= word.size() + 1;
        if (is_short || (is_near && edit_distance(word, name) <= 1)) {
            return word.size();
        }
        letters = std::max(letters, word.starts_with(name) ? name.size() : 0);
    }
    return letters;
}

bool is_time_unit(std::string_view word) {
    constexpr std::array<std::string_view, 19> units{
        "S",  "SEC", "SECS", "SECOND", "SECONDS", "MIN", "MINS", "MINUTE", "MINUTES", "H",
        "HR", "HRS", "HOUR", "HOURS",  "D",       "DAY", "DAYS", "AM",     "PM"};
    return std::ranges::find(units, word) != units.end();
}

/// The value follows any number of words: "HYDRAULIC TIME STEP", "DURATION (days)", "START_DAY".
TimeLabel label_of(const SectionRow& row, bool is_start) {
    TimeLabel label;
    std::string text = to_upper(row[0]);
    for (; label.size + 1 < row.size(); ++label.size) {
        const std::string_view word = row[label.size];
        if (word.empty() || (!is_letter(word.front()) && word.front() != '(')) {
            break;
        }
        text.append(" ").append(to_upper(word));
    }
    std::erase(text, '.');
    std::ranges::replace_if(
        text, [](char c) { return !is_letter(c) && !is_digit(c); }, ' ');
    for (std::string_view rest = trim(text); !rest.empty();) {
        constexpr std::size_t longest_word = 80;
        const std::string_view word =
            rest.substr(0, rest.substr(0, longest_word).find(' ')).substr(0, longest_word);
        const std::size_t naming = naming_letters(word, is_start);
        if (naming == 0) {
            (is_time_unit(word) && label.unit.empty() ? label.unit : label.unknown) = word;
        }
        rest = trim_start(rest.substr(naming > 0 ? naming : word.size()));
    }
    if (label.unit.starts_with('H')) {
        label.unit.clear();  // A bare number is hours.
    }
    return label;
}

/// Vendors have other rows that start with START, and EPANET takes each for the clock time.
bool names_clock_start(const SectionRow& row, const TimeLabel& label) {
    if (row.is(1, "CLOCK")) {
        return true;
    }
    return label.unknown.empty() &&
           (label.unit.empty() || label.unit == "AM" || label.unit == "PM" || row.is(1, "TIME"));
}

/// Whether every word of the row only helps to name a time.
bool lacks_value(const SectionRow& row) {
    return std::ranges::all_of(row.words_from(0), [](std::string_view word) {
        return naming_letters(to_upper(word), true) == word.size();
    });
}

void read_time(ModelReading& reading) {
    SectionRow& row = reading.row;
    Network& network = reading.network;
    if (lacks_value(row) || (row.is(0, "STATistic") && row.size() == 1)) {
        row.ignore("it gives no value");
        return;
    }
    if (has_step_and_start(row) && !find_keyword(row[1], step_or_start)) {
        skip_foreign_row(reading, 1, {"TIMESTEP", "STEP", "START"});
        return;
    }
    if (row.is(0, "STATistic")) {
        network.report.statistic = row.choice(1, "statistic", statistics);
        return;
    }
    if (row.is(0, "MINImum")) {
        row.ignore("the minimum travel time is obsolete", Code::nonstandard_input);
        return;
    }
    Times& times = network.times;
    Seconds* time = time_named(row, times);
    const bool is_clock = time == &times.clock_start;
    const bool is_start = is_clock || time == &times.pattern_start || time == &times.report_start;
    const TimeLabel label = label_of(row, is_start);
    if (time == nullptr || row.is(1, "DATE") || (is_clock && !names_clock_start(row, label))) {
        row.ignore("it is not one of EPANET's times");
        return;
    }
    if (is_start && label.unit == "DAY") {
        row.reject(Code::bad_option,
                   "a start on a numbered day is ambiguous, since the first could be 0 or 1; give "
                   "the time in hours");
    }
    if (const std::string_view last = row[row.size() - 1];
        !label.unit.empty() && !last.empty() && !is_digit(last.back())) {
        row.reject(Code::bad_option,
                   fmt::format("{} stands before the time, so only a number may follow",
                               in_quotes(label.unit)));
    }
    *time = is_clock ? row.within_day(std::llround(row.clock_seconds(label.size, label.unit)))
                     : std::llround(row.seconds(label.size, "time", label.unit));
    if (!label.unknown.empty()) {
        row.report(Code::assumed_value, label.unknown,
                   fmt::format("{} is skipped, as in EPANET, and the time is read as {}",
                               in_quotes(label.unknown), clock_text(*time)));
    } else if (!label.unit.empty()) {
        row.report(Code::differs_from_epanet, label.unit,
                   fmt::format("the time is read as {}; EPANET skips {} before the number",
                               clock_text(*time), in_quotes(label.unit)));
    }
}

}  // namespace

void read_times(ModelReading& reading) {
    reading.for_each_row(Section::times, [&] { read_time(reading); });
}

}  // namespace caudal::inp
