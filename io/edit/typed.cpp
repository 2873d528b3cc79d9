#include "io/edit/typed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/inp/limits.hpp"
#include "io/inp/log.hpp"
#include "io/text/ascii.hpp"
#include "io/text/clock.hpp"
#include "io/text/encoding.hpp"
#include "io/text/numbers.hpp"

namespace caudal::edit {
namespace {

void check_bound(double value, Property::Bound bound, const Language& say) {
    if (!is_within(bound, value)) {
        throw Refusal{bound == Property::Bound::positive ? say("the value must be above zero")
                                                         : say("the value must be zero or more")};
    }
}

}  // namespace

double typed_number(std::string_view text, Property::Bound bound, const Language& say) {
    text = trim(text);
    if (text.empty()) {
        throw Refusal{say("a number is needed")};
    }
    const ParsedNumber number = parse_grouped_number(text);
    if (!number.is_valid()) {
        throw Refusal{say.message(
            fmt::format("{} {} {}", "value", inp::in_quotes(text), fault_of(number.form)))};
    }
    check_bound(number.value, bound, say);
    return number.value;
}

int typed_count(std::string_view text, Property::Bound bound, const Language& say) {
    const double value = typed_number(text, bound, say);
    if (value != std::round(value) || std::abs(value) > 1e6) {
        throw Refusal{say("the value must be a whole number, up to a million")};
    }
    return static_cast<int>(value);
}

Seconds typed_time(std::string_view text, Property::Bound bound, const Language& say) {
    const auto time = parse_time(trim(text));
    if (!time) {
        throw Refusal{say("{} is not a time such as 1:30, 1.5 or 90 min", inp::in_quotes(text))};
    }
    check_bound(std::round(time->seconds), bound, say);
    return std::llround(time->seconds);
}

std::string typed_line(std::string_view text, const Language& say) {
    text = trim(text);
    if (std::ranges::any_of(text, [](char c) { return is_blank(c) && c != ' ' && c != '\t'; })) {
        throw Refusal{say("the text must be one line")};
    }
    return std::string{text};
}

std::string typed_word(std::string_view text, const Language& say) {
    std::string word = typed_line(text, say);
    if (word.find_first_of(";\" \t") != std::string::npos || word.starts_with('[') ||
        find_unicode_space(word) != std::string::npos) {
        throw Refusal{
            say("{} must be one word, with no semicolon, quotation mark or opening bracket",
                inp::in_quotes(word))};
    }
    return word;
}

std::string typed_id(std::string_view text, const Language& say) {
    std::string id = typed_word(text, say);
    if (id.empty() || id.size() > inp::limits::epanet_id_bytes) {
        throw Refusal{say("an ID has from 1 to {} characters", inp::limits::epanet_id_bytes)};
    }
    return id;
}

}  // namespace caudal::edit
