#include "io/inp/headings.hpp"

#include <algorithm>

#include "io/inp/sections.hpp"
#include "io/inp/words.hpp"
#include "io/text/ascii.hpp"
#include "io/text/numbers.hpp"

namespace caudal::inp {
namespace {

bool has_only_capitals(std::string_view text) {
    return std::ranges::any_of(text, is_letter) && to_upper(text) == text;
}

/// `text` follows the opening bracket.
SectionHeading heading_from(std::string_view text, bool is_damaged) {
    const std::size_t end = std::min(text.find_first_of("];"), text.size());
    const std::string_view rest = text.substr(end);
    return {trim(text.substr(0, end)), trim(rest.substr(rest.starts_with(']') ? 1 : 0)),
            is_damaged};
}

/// Whether the line is an ID and then numbers, for the most part.
bool looks_like_data(std::string_view line) {
    Words words;
    split_words(line, words);
    const auto is_number = [](std::string_view word) { return parse_number(word).is_valid(); };
    return words.size() > 1 &&
           2 * std::count_if(words.begin() + 1, words.end(), is_number) >= std::ssize(words) - 1;
}

/// The section's name that a line holds with nothing but punctuation, as "(PUMPS)" does.
std::optional<std::string_view> lone_section_name(std::string_view row) {
    const std::string_view name{std::ranges::find_if(row, is_letter), row.end()};
    const auto end = std::ranges::find_if_not(name, is_letter);
    const auto section = section_named({name.begin(), end});
    if (!section || section == Section::title || section == Section::end ||
        std::any_of(end, name.end(), is_letter) || std::ranges::any_of(row, is_digit)) {
        return std::nullopt;
    }
    return std::string_view{name.begin(), end};
}

}  // namespace

bool SectionHeading::is_in_capitals() const {
    return has_only_capitals(name);
}

std::optional<SectionHeading> heading_in(std::string_view line) {
    line = trim_start(line);
    // A byte-order mark that went through a code page becomes other letters, or question marks.
    const auto bracket = std::ranges::find_if(
        line, [](char c) { return c != '?' && static_cast<unsigned char>(c) < 0x80; });
    if (bracket != line.end() && *bracket == '[') {
        return heading_from({bracket + 1, line.end()}, bracket != line.begin());
    }
    const auto end = std::find_if(line.begin(), line.end(), [](char c) { return !is_letter(c); });
    if (end != line.begin() && end != line.end() && *end == ']') {
        return heading_from(line, true);
    }
    return std::nullopt;
}

void LostSectionWatch::see(FileLine line, bool is_first) {
    if (suspect_ && (!needs_numbers_ || looks_like_data(line.text))) {
        warn(*suspect_);
    }
    const std::string_view row = trim(line.text.substr(0, line.text.find(';')));
    if (const auto name = lone_section_name(row)) {
        suspect_ = line;
        needs_numbers_ = is_first && *name == row;
    } else if (const auto heading = heading_in(row)) {
        suspect_ = line;
        needs_numbers_ = is_first || !heading->is_in_capitals();
        if (heading->name.find('_') != std::string_view::npos || section_near(heading->name)) {
            warn(line);  // Its one row may be on this line.
        }
    }
}

void LostSectionWatch::warn(FileLine heading) {
    if (!log_.has_lines()) {
        return;  // A project keeps its notes apart from its rows.
    }
    log_.add_once(Code::unknown_section, "lost section",
                  "the line is read as text, not as a heading: if it starts a section, the rows of "
                  "that section are NOT USED",
                  heading);
    reset();
}

}  // namespace caudal::inp
