#include "io/edit/respell.hpp"

#include <algorithm>

#include "io/inp/keywords.hpp"
#include "io/inp/words.hpp"
#include "io/text/numbers.hpp"

namespace caudal::edit {
namespace {

using inp::Section;

/// The words of a row, with any quotes.
inp::Words spelt_words(std::string_view row) {
    inp::Words words;
    inp::split_words(row, words);
    for (std::string_view& word : words) {
        const auto start = static_cast<std::size_t>(word.data() - row.data());
        if (start > 0 && row[start - 1] == '"' && !word.starts_with('"')) {
            const bool is_closed = row.substr(start + word.size()).starts_with('"');
            word = row.substr(start - 1, word.size() + (is_closed ? 2 : 1));
        }
    }
    return words;
}

std::size_t start_of(std::string_view word, std::string_view row) {
    return static_cast<std::size_t>(word.data() - row.data());
}

std::size_t end_of(std::string_view word, std::string_view row) {
    return start_of(word, row) + word.size();
}

bool say_the_same(std::string_view own, std::string_view word, bool may_be_id) {
    if (own == word || may_be_id) {
        return own == word;
    }
    const ParsedNumber a = parse_number(own);
    const ParsedNumber b = parse_number(word);
    return (a.is_valid() && b.is_valid() && a.value == b.value) ||
           (inp::find_keyword(word, inp::link_statuses) && equal_ignoring_case(own, word));
}

/// How many words the new row has. What the author wrote beyond the writer's words stays, unless it
/// may be the unit of a value that changed. What the author left to its default stays unwritten.
std::size_t words_needed(const inp::Words& own, const inp::Words& was, const inp::Words& now,
                         Section section) {
    if (was.size() != now.size()) {
        return now.size();
    }
    std::size_t changed = now.size();
    while (changed > 0 && was[changed - 1] == now[changed - 1]) {
        --changed;
    }
    const bool may_have_unit = section >= Section::controls && section <= Section::options;
    return may_have_unit && changed == now.size() ? changed : std::max(own.size(), changed);
}

}  // namespace

std::string respelt(std::string_view own, std::optional<std::string_view> was, std::string_view now,
                    Section section) {
    const inp::Words own_words = spelt_words(own);
    if (section == Section::title || own_words.empty()) {
        return std::string{now};
    }
    const inp::Words old_words = spelt_words(was.value_or(""));
    const inp::Words new_words = spelt_words(now);
    const std::size_t ids = section >= Section::pipes && section <= Section::valves ? 3 : 1;
    const auto stays = [&](std::size_t at) {
        return at >= new_words.size() ||
               (was ? at < old_words.size() && old_words[at] == new_words[at]
                    : say_the_same(own_words[at], new_words[at], at < ids));
    };
    std::string row;
    std::size_t end = 0;
    const std::size_t count = words_needed(own_words, old_words, new_words, section);
    for (std::size_t at = 0; at < count; ++at) {
        if (at < own_words.size()) {
            row += own.substr(end, start_of(own_words[at], own) - end);
            row += stays(at) ? own_words[at] : new_words[at];
            end = end_of(own_words[at], own);
        } else {
            row.append(own.find('\t') != std::string_view::npos ? "\t" : "  ") += new_words[at];
        }
    }
    const std::string_view tail = own.substr(end_of(own_words.back(), own));
    const std::string_view comment = inp::comment_of(now).value_or("");
    const bool is_value = inp::defines_elements(section) || section == Section::demands;
    if (!is_value || inp::comment_of(was.value_or(own)).value_or("") == comment) {
        return row.append(tail);
    }
    const std::size_t mark = tail.find(';');
    return row.append(mark == std::string_view::npos ? "  ;" : tail.substr(0, mark + 1))
        .append(comment);
}

std::string with_word(std::string_view row, std::size_t at, std::string_view word) {
    const std::string_view old = spelt_words(row).at(at);
    return std::string{row}.replace(start_of(old, row), old.size(), inp::spelt_in_row(word));
}

}  // namespace caudal::edit
