#include "io/inp/spare_words.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "io/inp/keywords.hpp"
#include "io/text/ascii.hpp"

namespace caudal::inp {
namespace {

/// Even misspelt, these would change what a row means.
constexpr auto weighty_words = std::to_array<std::string_view>(
    {"OPEN",    "CLOSED", "ACTIVE", "DISABLED", "SEC",    "SECONDS", "SEGUNDOS", "MIN",
     "MINUTES", "HRS",    "HOURS",  "HORAS",    "DAYS",   "DIAS",    "DAILY",    "WEEKS",
     "SEMANAS", "MONTHS", "YEARS",  "METERS",   "METRES", "FEET",    "INCHES",   "PERCENT"});

/// And these when spelt in full. Words of one or two letters all count.
constexpr auto qualifying_words = std::to_array<std::string_view>(
    {"AND",   "NOT",      "FOR",    "PER",   "THEN", "ELSE", "WHEN", "WHILE",     "UNLESS",
     "UNTIL", "EVERY",    "BEFORE", "AFTER", "OFF",  "SHUT", "NOON", "AFTERNOON", "EVENING",
     "NIGHT", "MIDNIGHT", "TARDE",  "NOCHE", "MCA",  "ATM",  "MPA",  "RPM",       "PPB"});

bool is_spare(std::string_view word, std::string_view own_unit) {
    constexpr std::string_view marks = "()[]{}'.,:!#*";
    word.remove_prefix(std::min(word.find_first_not_of(marks), word.size()));
    word = word.substr(0, word.find_last_not_of(marks) + 1);
    if (word.empty() || equal_ignoring_case(word, own_unit)) {
        return true;
    }
    const auto is_same = [word](std::string_view each) { return equal_ignoring_case(word, each); };
    const auto is_near = [word](std::string_view each) { return is_slip_for(word, each); };
    const auto names_unit = [&](const auto& unit) { return is_same(unit.spelling); };
    return word.size() > 2 && is_letter(word.front()) && is_ascii(word) &&
           word.find('/') == std::string_view::npos &&
           std::ranges::none_of(weighty_words, is_near) &&
           std::ranges::none_of(qualifying_words, is_same) &&
           std::ranges::none_of(flow_units, names_unit) &&
           std::ranges::none_of(pressure_units, names_unit);
}

}  // namespace

bool is_slip_for(std::string_view word, std::string_view keyword) {
    constexpr std::size_t shortest_stem = 3;
    constexpr std::size_t long_keyword = 7;
    const std::size_t most_edits = keyword.size() >= long_keyword ? 2 : 1;
    return (word.size() >= shortest_stem &&
            equal_ignoring_case(word, keyword.substr(0, word.size()))) ||
           (word.size() <= keyword.size() + most_edits &&
            keyword.size() <= word.size() + most_edits &&
            edit_distance(word, keyword) <= most_edits);
}

bool starts_like_number(std::string_view word) {
    const std::size_t start = word.find_first_not_of("+-.,");
    return start != std::string_view::npos && is_digit(word[start]);
}

bool are_spare(std::span<const std::string_view> words, std::string_view own_unit) {
    return std::ranges::all_of(words,
                               [&](std::string_view word) { return is_spare(word, own_unit); });
}

}  // namespace caudal::inp
