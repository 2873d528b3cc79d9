#include "io/inp/words.hpp"

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"

namespace caudal::inp {

void split_words(std::string_view line, Words& words) {
    words.clear();
    line = trim(line.substr(0, line.find(';')));
    while (!line.empty()) {
        const bool is_quoted = line.front() == '"';
        line.remove_prefix(is_quoted ? 1 : 0);
        const auto* end =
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
    bool in_comment = false;
    for (std::size_t at = 0; at < text.size();) {
        in_comment = text[at] == ';' || (in_comment && text[at] != '\n' && text[at] != '\r');
        const std::size_t size = in_comment ? 0 : unicode_space_size(text.substr(at));
        if (size == 0) {
            plain += text[at++];
            continue;
        }
        const std::string_view rest = text.substr(at + size);
        const bool is_inner = !plain.empty() && !is_blank(plain.back()) && !rest.empty() &&
                              !is_blank(rest.front()) && rest.front() != ';' &&
                              unicode_space_size(rest) == 0;
        plain += is_inner && inner == InnerSpaces::join ? text.substr(at, size) : " ";
        at += size;
    }
    return plain.size() == text.size() ? std::nullopt : std::optional{std::move(plain)};
}

}  // namespace caudal::inp
