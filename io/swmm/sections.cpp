#include "io/swmm/sections.hpp"

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/text_file.hpp"

namespace caudal::swmm {
namespace {

std::vector<std::string_view> words_of(std::string_view line) {
    std::vector<std::string_view> words;
    for (line = trim(line.substr(0, line.find(';'))); !line.empty(); line = trim_start(line)) {
        const bool is_quoted = line.front() == '"';
        line.remove_prefix(is_quoted ? 1 : 0);
        const auto end =
            is_quoted ? std::ranges::find(line, '"') : std::ranges::find_if(line, is_blank);
        words.emplace_back(line.begin(), end);
        line.remove_prefix(std::min(words.back().size() + 1, line.size()));
    }
    return words;
}

}  // namespace

SwmmSections split_sections(std::string_view text) {
    SwmmSections sections;
    std::vector<SwmmRow>* rows = &sections[""];
    for (Index number = 1; !text.empty(); ++number) {
        const std::string_view line = trim(take_line(text));
        if (line.starts_with('[')) {
            rows = &sections[to_upper(trim(line.substr(1, line.find(']') - 1)))];
        } else if (std::vector<std::string_view> words = words_of(line); !words.empty()) {
            rows->push_back({number, line, std::move(words)});
        }
    }
    return sections;
}

}  // namespace caudal::swmm
