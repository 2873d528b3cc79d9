#include "io/text/numbers.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"

namespace caudal {
namespace {

using Form = ParsedNumber::Form;

constexpr double largest = 1e100;

ParsedNumber parse_plain(std::string_view word) {
    if (word.starts_with('+') && !word.starts_with("+-")) {
        word.remove_prefix(1);
    }
    double value = 0.0;
    const char* end = word.data() + word.size();
    const auto [stop, error] = fast_float::from_chars(word.data(), end, value);
    if (stop != end || error == std::errc::invalid_argument) {
        return {};
    }
    if (!(std::abs(value) <= largest)) {
        const bool is_spelt_out = word.find_first_of("nN") != std::string_view::npos;  // inf, nan
        return {0.0, is_spelt_out ? Form::invalid : Form::too_large};
    }
    return {std::abs(value) < 1.0 / largest ? 0.0 : value, Form::plain};
}

/// Reads a number as a spreadsheet or a word processor may have spelt it.
ParsedNumber parse_localised(std::string_view word) {
    constexpr std::string_view minus_sign = "\u2212";
    std::string text{word};
    if (text.starts_with(minus_sign)) {
        text.replace(0, minus_sign.size(), "-");
    }
    if (const std::size_t space = find_unicode_space(text); space != std::string::npos) {
        const bool is_spaced = parse_plain(std::string_view{text}.substr(0, space)).is_valid() &&
                               is_digit(text.back());
        return {0.0, is_spaced ? Form::spaced : Form::invalid};
    }
    if (could_be_thousands(text, ',')) {
        return {0.0, Form::ambiguous};
    }
    const auto is_separator = [](char c) { return c == ',' || c == '.'; };
    if (std::count_if(text.begin(), text.end(), is_separator) > 1) {
        const bool ends_in_digit = is_digit(text.back());
        std::erase_if(text, is_separator);
        return {0.0, ends_in_digit && parse_plain(text).is_valid() ? Form::grouped : Form::invalid};
    }
    const std::size_t comma = text.find(',');
    if (comma == std::string::npos) {
        return parse_plain(text);
    }
    text[comma] = '.';
    const ParsedNumber number = parse_plain(text);
    return {number.value, number.is_valid() ? Form::decimal_comma : number.form};
}

/// Whether it is one to three digits, and then threes of digits that each follow `separator`.
bool is_in_threes(std::string_view whole, char separator) {
    if (whole.size() < 5 || whole.size() % 4 == 0 || whole.front() == '0') {
        return false;
    }
    for (std::size_t at = 0; at < whole.size(); ++at) {
        if ((whole.size() - at) % 4 == 0 ? whole[at] != separator : !is_digit(whole[at])) {
            return false;
        }
    }
    return true;
}

}  // namespace

ParsedNumber parse_number(std::string_view word) {
    const ParsedNumber number = parse_plain(word);
    return number.form == Form::invalid ? parse_localised(word) : number;
}

ParsedNumber parse_grouped_number(std::string_view text) {
    const ParsedNumber simple = parse_number(text);
    const std::size_t start = text.find_first_of("0123456789");
    const std::size_t first_mark = text.find_first_of("., '", start);
    if (simple.is_valid() || simple.form == Form::ambiguous ||
        first_mark == std::string_view::npos) {
        return simple;
    }
    const char separator = text[first_mark];
    const std::size_t end =
        std::min(text.find_first_not_of(std::string{"0123456789"} + separator, start), text.size());
    std::string whole{text.substr(start, end - start)};
    std::string decimals{text.substr(end)};
    if (!is_in_threes(whole, separator)) {
        return {0.0, separator == ' ' ? Form::parted : simple.form};
    }
    std::erase(whole, separator);
    const bool has_comma = decimals.starts_with(',');
    if (has_comma) {
        decimals.front() = '.';
    }
    const ParsedNumber number = parse_number(std::string{text.substr(0, start)} + whole + decimals);
    if (number.form != Form::plain) {
        return simple;
    }
    // Points that mark thousands go with decimal commas.
    return {number.value, has_comma || separator == '.' ? Form::decimal_comma : Form::plain};
}

std::string_view fault_of(Form form) {
    switch (form) {
    case Form::ambiguous:
        return "is ambiguous: its comma could mark decimals or thousands; write it with a decimal "
               "point and no other separator";
    case Form::grouped: return "has several separators; write it with a decimal point and no other";
    case Form::spaced:
        return "is ambiguous: its non-breaking space could mark thousands or part two numbers; "
               "remove it, or type an ordinary space";
    case Form::parted: return "has a space among its digits that does not mark thousands";
    case Form::too_large: return "is out of range";
    default: return "is not a number";
    }
}

bool could_be_thousands(std::string_view word, char separator) {
    if (word.starts_with('-') || word.starts_with('+')) {
        word.remove_prefix(1);
    }
    return word.size() >= 5 && word.size() <= 7 && word[word.size() - 4] == separator &&
           word.front() != '0' &&
           std::count_if(word.begin(), word.end(), is_digit) == std::ssize(word) - 1;
}

std::string number_text(double value) {
    std::array<char, 32> text{};
    const auto written = std::to_chars(text.data(), text.data() + text.size(),
                                       value == 0.0 ? 0.0 : value, std::chars_format::general, 15);
    return {text.data(), written.ptr};
}

}  // namespace caudal
