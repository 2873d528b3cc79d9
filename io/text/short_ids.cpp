#include "io/text/short_ids.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"

namespace caudal {

std::string_view prefix_that_fits(std::string_view utf8, TextEncoding encoding,
                                  std::size_t max_bytes) {
    constexpr std::size_t longest_character = 4;
    if (encoding == TextEncoding::utf8 || is_ascii(utf8)) {
        return utf8_prefix(utf8, max_bytes);
    }
    std::string_view start = utf8_prefix(utf8, longest_character * max_bytes);
    for (std::size_t size = 0; (size = encode(start, encoding).size()) > max_bytes;) {
        start = utf8_prefix(start, start.size() - std::min(size - max_bytes, start.size()));
    }
    return start;
}

std::vector<StandInId> stand_in_ids(std::span<const std::string_view> ids, const IdRules& rules) {
    const auto is_forbidden = [&](char c) { return !rules.allows_blanks && is_blank(c); };
    std::vector<StandInId> stand_ins;
    for (Index at = 0; at < ids.size(); ++at) {
        if (prefix_that_fits(ids[at], rules.encoding, rules.max_bytes) != ids[at] ||
            std::ranges::any_of(ids[at], is_forbidden)) {
            stand_ins.push_back({at, {}});
        }
    }
    if (stand_ins.empty()) {
        return stand_ins;
    }
    const std::unordered_set<std::string_view> taken(ids.begin(), ids.end());
    Index serial = 0;
    for (auto& [element, id] : stand_ins) {
        do {
            const std::string suffix = fmt::format("~{}", ++serial);
            id = prefix_that_fits(ids[element], rules.encoding, rules.max_bytes - suffix.size());
            std::ranges::replace_if(id, is_forbidden, '_');
            id += suffix;
        } while (taken.contains(id));
    }
    return stand_ins;
}

}  // namespace caudal
