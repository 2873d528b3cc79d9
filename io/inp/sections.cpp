#include "io/inp/sections.hpp"

#include <array>
#include <string>

#include "io/text/ascii.hpp"

namespace caudal::inp {
namespace {

constexpr std::array<std::string_view, section_count> names{
    "TITLE",       "JUNCTIONS", "RESERVOIRS", "TANKS",    "PIPES",     "PUMPS",
    "VALVES",      "TAGS",      "DEMANDS",    "EMITTERS", "LEAKAGE",   "STATUS",
    "PATTERNS",    "CURVES",    "CONTROLS",   "RULES",    "ENERGY",    "QUALITY",
    "SOURCES",     "REACTIONS", "MIXING",     "TIMES",    "REPORT",    "OPTIONS",
    "COORDINATES", "VERTICES",  "LABELS",     "BACKDROP", "ROUGHNESS", "END"};

template <class Predicate>
std::optional<Section> only_section_that(Predicate fits) {
    if (std::ranges::count_if(names, fits) != 1) {
        return std::nullopt;
    }
    return static_cast<Section>(std::ranges::find_if(names, fits) - names.begin());
}

}  // namespace

std::string_view name_of(Section section) {
    return names.at(static_cast<std::size_t>(section));
}

std::optional<Section> section_named(std::string_view name) {
    return only_section_that(
        [&](std::string_view each) { return equal_ignoring_case(name, each); });
}

std::optional<NearSection> section_near(std::string_view name) {
    constexpr std::size_t shortest_stem = 3;
    constexpr std::size_t longest_name = 12;
    std::string stem = to_upper(name);
    if (stem.ends_with('S')) {
        stem.pop_back();
    }
    if (stem.size() < shortest_stem || stem.size() > longest_name) {
        return std::nullopt;
    }
    if (const auto shortened =
            only_section_that([&](std::string_view each) { return each.starts_with(stem); })) {
        return NearSection{*shortened};
    }
    // A character added at either end is how people switch a section off: [XCONTROLS], [PIPES2].
    const auto misspelt = only_section_that([&](std::string_view each) {
        return each != "END" && to_upper(name).find(each) == std::string::npos &&
               edit_distance(name, each) == 1;
    });
    return misspelt ? std::optional{NearSection{*misspelt, true}} : std::nullopt;
}

}  // namespace caudal::inp
