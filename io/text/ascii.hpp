#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

// Letter case and blanks as file formats define them, whatever the locale.

namespace caudal {

/// A space or a control character, such as a tab, NUL padding or DOS's end-of-file byte.
constexpr bool is_blank(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr char to_upper(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

constexpr bool is_letter(char c) {
    return to_upper(c) >= 'A' && to_upper(c) <= 'Z';
}

constexpr bool is_ascii(std::string_view text) {
    unsigned char bits = 0;
    for (const char c : text) {
        bits |= static_cast<unsigned char>(c);
    }
    return bits < 0x80;
}

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_upper(x) == to_upper(y); });
}

constexpr std::string_view trim_end(std::string_view text) {
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

constexpr std::string_view trim_start(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    return text;
}

constexpr std::string_view trim(std::string_view text) {
    return trim_start(trim_end(text));
}

std::string to_upper(std::string_view text);

/// How many letters must be added, dropped, changed or swapped with a neighbour to turn one word
/// into the other, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b);

}  // namespace caudal
