#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace caudal::inp {

/// In the order in which they are written.
enum class Section : std::uint8_t {
    title,
    junctions,
    reservoirs,
    tanks,
    pipes,
    pumps,
    valves,
    tags,
    demands,
    emitters,
    leakage,
    status,
    patterns,
    curves,
    controls,
    rules,
    energy,
    quality,
    sources,
    reactions,
    mixing,
    times,
    report,
    options,
    coordinates,
    vertices,
    // Those from here on are kept as they were written.
    labels,
    backdrop,
    roughness,
    end,
    unknown,  ///< A vendor's own, or the text before the first heading.
};
inline constexpr std::size_t section_count = static_cast<std::size_t>(Section::unknown);

constexpr bool is_verbatim(Section section) {
    return section >= Section::labels;
}

constexpr bool defines_elements(Section section) {
    return section >= Section::junctions && section <= Section::valves;
}

/// In capitals, without brackets.
std::string_view name_of(Section section);
std::optional<Section> section_named(std::string_view name);

struct NearSection {
    Section section;
    bool is_misspelt = false;  ///< And not merely shortened or in the singular.
};

/// The one section that a name which is not quite right can stand for.
std::optional<NearSection> section_near(std::string_view name);

}  // namespace caudal::inp
