#include "io/edit/row_groups.hpp"

#include <algorithm>

#include "io/inp/keywords.hpp"
#include "io/inp/words.hpp"

namespace caudal::edit {
namespace {

using inp::Section;

/// What a row is about: its keywords in one spelling, and perhaps an element.
struct RowTopic {
    std::string keywords = {};
    Scope scope = Scope::model;
    std::size_t id_at = 0;
};

/// The letters that tell keywords apart. HEADLOSS and HEADERROR need a fifth.
std::string keyword_stem(const inp::Words& words, std::size_t at) {
    const std::string_view word = at < words.size() ? words[at] : std::string_view{};
    return to_upper(word.substr(0, inp::matches(word, "HEAD") ? 5 : 4));
}

RowTopic topic_of_statement(Section section, const inp::Words& words) {
    const std::string first = keyword_stem(words, 0);
    const std::string second = keyword_stem(words, 1);
    const auto qualified = [&](bool is_qualified) {
        return RowTopic{is_qualified ? first + second : first};
    };
    switch (section) {
    case Section::tags: return {first, first == "NODE" ? Scope::node : Scope::link, 1};
    case Section::energy:
        return first == "PUMP" ? RowTopic{keyword_stem(words, 2), Scope::link, 1}
                               : qualified(first == "GLOB");
    case Section::reactions:
        if (first == "BULK" || first == "WALL" || first == "TANK") {
            return {first, first == "TANK" ? Scope::node : Scope::link, 1};
        }
        return qualified(first == "ORDE" || first == "GLOB");
    case Section::times: return qualified(second == "STAR");
    case Section::options:
        return qualified(first == "SPEC" || first == "DEMA" || first == "EMIT" ||
                         (first == "PRES" && second == "EXPO"));
    default: return {first};
    }
}

RowTopic topic_of(Section section, const inp::Words& words) {
    switch (section) {
    case Section::title:
    case Section::controls:
    case Section::rules: return {};
    case Section::junctions:
    case Section::reservoirs:
    case Section::tanks:
    case Section::demands:
    case Section::emitters:
    case Section::quality:
    case Section::sources:
    case Section::mixing:
    case Section::coordinates: return {{}, Scope::node};
    case Section::pipes:
    case Section::pumps:
    case Section::valves:
    case Section::leakage:
    case Section::status:
    case Section::vertices: return {{}, Scope::link};
    case Section::patterns: return {{}, Scope::pattern};
    case Section::curves: return {{}, Scope::curve};
    default: return topic_of_statement(section, words);
    }
}

}  // namespace

bool have_same_text(const std::vector<TextRow>& a, const std::vector<TextRow>& b) {
    return std::ranges::equal(a, b, [](const TextRow& x, const TextRow& y) {
        return x.text == y.text && x.description == y.description;
    });
}

RowGroups::RowGroups(const std::vector<TextRow>& rows, const std::optional<Renaming>& renaming) {
    by_key_.reserve(rows.size());
    inp::Words words;
    std::string rule;
    for (const TextRow& row : rows) {
        inp::split_words(row.text, words);
        if (row.section == Section::rules && words.size() > 1 && inp::matches(words[0], "RULE")) {
            rule = words[1];
        }
        const RowTopic topic = topic_of(row.section, words);
        Subject subject{topic.scope};
        if (topic.scope != Scope::model && topic.id_at < words.size()) {
            subject.id = words[topic.id_at];
        }
        if (renaming && subject == renaming->subject) {
            subject.id = renaming->new_id;
        }
        // No word holds a semicolon.
        std::string key = topic.keywords + ';' + subject.id + rule;
        RowGroup& group = like({std::move(key), std::move(subject), topic.id_at});
        group.rows.push_back(row);
        if (group.rows.size() > 1) {
            group.rows.back().description = {};
        }
    }
}

const std::vector<TextRow>& RowGroups::rows_of(const std::string& key) const {
    const auto found = by_key_.find(key);
    return found != by_key_.end() ? groups_[found->second].rows : none_;
}

RowGroup& RowGroups::like(const RowGroup& other) {
    const auto [entry, is_new] = by_key_.try_emplace(other.key, groups_.size());
    if (is_new) {
        groups_.push_back({other.key, other.subject, other.id_at});
    }
    return groups_[entry->second];
}

TextRows::TextRows(std::string_view text, std::optional<Renaming> renaming)
    : renaming_{std::move(renaming)} {
    Annotations unused;
    inp::Log log{""};
    try {
        inp::SectionedText document{text, unused, log};
        for (std::size_t at = 0; at < inp::section_count; ++at) {
            const auto section = static_cast<Section>(at);
            const bool has_descriptions =
                section == Section::patterns || section == Section::curves;
            inp::FileLine comment;
            for (const inp::SectionLine& line : document.lines(section)) {
                if (line.role != inp::LineRole::data) {
                    comment = line.place;
                    continue;
                }
                TextRow& row = rows_.at(at).emplace_back();
                row = {line.place.text, line.section, line.place.number - std::size_t{1}};
                if (has_descriptions && comment.number + 1 == line.place.number) {
                    row.description = inp::comment_of(comment.text).value_or("");
                }
            }
        }
    } catch (const inp::ReadingStopped&) {
        rows_ = {};  // Nor can the reader take such a text, and it says why.
    }
}

RowGroups& TextRows::groups_in(Section section) {
    std::optional<RowGroups>& groups = groups_.at(static_cast<std::size_t>(section));
    return groups ? *groups : groups.emplace(in(section), renaming_);
}

}  // namespace caudal::edit
