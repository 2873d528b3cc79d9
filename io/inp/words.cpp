#include "io/inp/words.hpp"

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace caudal::inp {
namespace {

/// Whether anything but `space` parts the words of the row.
bool has_other_gaps(std::string_view row, std::string_view space) {
    for (; !row.empty(); row.remove_prefix(1)) {
        if (is_blank(row.front()) || (unicode_space_size(row) > 0 && !row.starts_with(space))) {
            return true;
        }
    }
    return false;
}

/// Whether a space between these stands as in "12 500". The row's first word is an ID.
bool is_before_thousands(std::string_view before, std::string_view after) {
    constexpr std::string_view digits = "0123456789";
    if (std::min(after.substr(0, 4).find_first_not_of(digits), after.size()) != 3) {
        return false;
    }
    const std::size_t start = before.find_last_not_of(digits) + 1;
    if (start == before.size() || before.size() - start > 3 || before[start] == '0') {
        return false;
    }
    before = before.substr(0, start);
    for (const std::string_view sign : {"-", "+", "\u2212"}) {
        before.remove_suffix(before.ends_with(sign) ? sign.size() : 0);
    }
    return !trim_end(before).empty() && is_blank(before.back());
}

/// `row` is a line without its comment.
std::string row_with_plain_spaces(std::string_view row, InnerSpaces inner) {
    std::string plain;
    std::optional<bool> is_mixed;
    for (std::size_t at = 0; at < row.size();) {
        const std::string_view space = row.substr(at, unicode_space_size(row.substr(at)));
        if (space.empty()) {
            plain += row[at++];
            continue;
        }
        at += space.size();
        const std::string_view rest = row.substr(at);
        // A heading's bracket and a quote bound a word, as a blank does.
        const bool is_inner = !plain.empty() && !is_blank(plain.back()) && !plain.ends_with(']') &&
                              !plain.ends_with('"') && !rest.empty() && !rest.starts_with('"') &&
                              !is_blank(rest.front()) && unicode_space_size(rest) == 0;
        bool stays = is_inner && inner == InnerSpaces::join;
        if (is_inner && !stays && is_before_thousands(plain, rest)) {
            if (!is_mixed) {
                is_mixed = has_other_gaps(trim(row), space);
            }
            stays = *is_mixed;
        }
        plain += stays ? space : " ";
    }
    return plain;
}

}  // namespace

void split_words(std::string_view line, Words& words) {
    words.clear();
    line = trim(line.substr(0, line.find(';')));
    while (!line.empty()) {
        const bool is_quoted = line.front() == '"';
        line.remove_prefix(is_quoted ? 1 : 0);
        const auto end =
            is_quoted ? std::find(line.begin(), line.end(), '"')
                      : std::find_if(line.begin(), line.end(), [](char c) { return is_blank(c); });
        words.emplace_back(line.begin(), end);
        line = trim_start(line.substr(std::min(words.back().size() + 1, line.size())));
    }
}

std::optional<std::string_view> comment_of(std::string_view line) {
    const std::size_t start = line.find(';');
    if (start == std::string_view::npos) {
        return std::nullopt;
    }
    return trim_end(line.substr(start + 1));
}

std::string spelt_in_row(std::string_view word) {
    std::string text{word};
    if (word.empty() || word.front() == '[' || std::ranges::any_of(word, is_blank)) {
        return '"' + text + '"';
    }
    return text;
}

std::optional<std::string> with_plain_spaces(std::string_view text, InnerSpaces inner) {
    if (is_ascii(text)) {
        return std::nullopt;
    }
    std::string plain;
    plain.reserve(text.size());
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view from_line = rest;
        const std::string_view line = take_line(rest);
        const std::string_view row = line.substr(0, line.find(';'));
        if (is_ascii(row)) {
            plain += row;
        } else {
            plain += row_with_plain_spaces(row, inner);
        }
        plain += from_line.substr(row.size(), from_line.size() - rest.size() - row.size());
    }
    return plain.size() == text.size() ? std::nullopt : std::optional{std::move(plain)};
}

}  // namespace caudal::inp
