#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/presentation.hpp"

namespace caudal {

/// The longest start of the text that takes at most `max_bytes` in the encoding.
std::string_view prefix_that_fits(std::string_view utf8, TextEncoding encoding,
                                  std::size_t max_bytes);

/// What a format allows of an ID.
struct IdRules {
    TextEncoding encoding = TextEncoding::utf8;
    std::size_t max_bytes = 0;
    bool allows_blanks = true;
};

struct StandInId {
    Index element = 0;
    std::string id;  ///< UTF-8
};

/// A stand-in for each ID that breaks the rules. It keeps the ID's start, with "_" for a blank
/// that is not allowed, and ends in "~1", "~2"... so as to differ from all the others.
std::vector<StandInId> stand_in_ids(std::span<const std::string_view> ids, const IdRules& rules);

template <class Element>
std::vector<StandInId> stand_in_ids(const std::vector<Element>& elements, const IdRules& rules) {
    std::vector<std::string_view> ids;
    ids.reserve(elements.size());
    for (const Element& element : elements) {
        ids.emplace_back(element.id);
    }
    return stand_in_ids(std::span<const std::string_view>{ids}, rules);
}

}  // namespace caudal
