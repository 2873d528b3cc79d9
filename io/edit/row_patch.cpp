#include "io/edit/row_patch.hpp"

#include <algorithm>
#include <deque>

#include "io/edit/respell.hpp"
#include "io/inp/remarks.hpp"
#include "io/inp/words.hpp"
#include "io/text/ascii.hpp"

namespace caudal::edit {
namespace {

using inp::Section;
using RowList = std::vector<TextRow>;

/// For each new row, the old one that it comes from, if any. The order is kept.
std::vector<std::optional<std::size_t>> origins_of(const RowList& was, const RowList& now) {
    std::vector<std::optional<std::size_t>> origins(now.size());
    std::size_t next_old = 0;
    std::size_t next_new = 0;
    const auto pair_up_to = [&](std::size_t old_end, std::size_t new_end) {
        while (next_old < old_end && next_new < new_end) {
            origins[next_new++] = next_old++;
        }
    };
    for (std::size_t at = 0; at < now.size() && was.size() != now.size(); ++at) {
        std::size_t same = next_old;
        while (same < was.size() && was[same].text != now[at].text) {
            ++same;
        }
        if (same < was.size()) {
            pair_up_to(same, at);
            origins[at] = same;
            next_old = same + 1;
            next_new = at + 1;
        }
    }
    pair_up_to(was.size(), now.size());
    return origins;
}

class RowPatcher {
public:
    RowPatcher(const ModelFile& file, std::string_view wanted,
               const std::optional<Renaming>& renaming, const Rewrites& rewrites)
        : lines_{file.lines()},
          renaming_{renaming},
          rewrites_{rewrites},
          own_{lines_.text(), renaming},
          was_{file.plain_text(), renaming},
          now_{wanted} {}

    RowPatch run() {
        keep_demands_listed();
        for (std::size_t at = 0; at < inp::section_count; ++at) {
            const auto section = static_cast<Section>(at);
            if (rewrites_.sections.contains(section)) {
                rewrite(section);
            } else if (differs(section) || renaming_ || !gone_.empty() ||
                       !rewrites_.groups.empty() ||
                       (section == Section::demands && differs(Section::junctions))) {
                patch(section);
            }
        }
        for (auto& [section, rows] : additions_) {
            lines_.append(section, std::move(rows), patch_.changes);
        }
        return std::move(patch_);
    }

private:
    [[nodiscard]] bool differs(Section section) const {
        return !have_same_text(was_.in(section), now_.in(section));
    }

    [[nodiscard]] bool is_forced(Section section, const std::string& key) const {
        return !rewrites_.groups.empty() && rewrites_.groups.contains({section, key});
    }

    /// The writer puts a lone demand in its junction's row, where a row of [DEMANDS] would
    /// override it. So where the file has such a row, the writer's demand moves there too.
    void keep_demands_listed() {
        if ((!differs(Section::junctions) && !differs(Section::demands) &&
             rewrites_.groups.empty()) ||
            rewrites_.sections.contains(Section::junctions)) {
            return;
        }
        for (const RowGroup& listed : own_.groups_in(Section::demands).all()) {
            const auto is_edited = [&](Section section) {
                return is_forced(section, listed.key) ||
                       !have_same_text(was_.groups_in(section).rows_of(listed.key),
                                       now_.groups_in(section).rows_of(listed.key));
            };
            if (is_edited(Section::junctions) || is_edited(Section::demands)) {
                list_demand(was_, listed);
                list_demand(now_, listed);
            }
        }
    }

    void list_demand(TextRows& text, const RowGroup& listed) {
        for (TextRow& row : text.groups_in(Section::junctions).like(listed).rows) {
            inp::Words words;
            inp::split_words(row.text, words);
            if (words.size() <= 2) {
                continue;
            }
            std::string demand = inp::spelt_in_row(words[0]);
            std::string junction = demand + ' ' + std::string{words[1]};
            for (std::size_t at = 2; at < words.size(); ++at) {
                demand.append(" ").append(inp::spelt_in_row(words[at]));
            }
            row.text = kept(junction.append(";").append(inp::comment_of(row.text).value_or("")));
            text.groups_in(Section::demands).like(listed).rows = {{kept(demand), Section::demands}};
        }
    }

    /// A pattern's rows, with as many factors in each as the file's own have.
    RowList refilled(const RowList& rows, const RowList& own) {
        inp::Words words;
        inp::Words factors;
        for (const TextRow& row : rows) {
            inp::split_words(row.text, words);
            factors.insert(factors.end(), words.begin() + 1, words.end());
        }
        const std::string id = rows.empty() ? "" : inp::spelt_in_row(words[0]);
        RowList filled;
        for (std::size_t at = 0; at < factors.size();) {
            std::size_t room = inp::factors_per_row;
            if (filled.size() < own.size()) {
                inp::split_words(own[filled.size()].text, words);
                room = std::max<std::size_t>(words.size(), 2) - 1;
            }
            std::string text = id;
            for (; room > 0 && at < factors.size(); --room) {
                text.append("  ").append(factors[at++]);
            }
            filled.push_back({kept(text), Section::patterns, 0,
                              filled.empty() ? rows.front().description : std::string_view{}});
        }
        return filled;
    }

    void rewrite(Section section) {
        for (const TextRow& row : own_.in(section)) {
            remove(row);
        }
        add(now_.in(section));
    }

    void patch(Section section) {
        const RowGroups& was = was_.groups_in(section);
        const RowGroups& now = now_.groups_in(section);
        const RowGroups& own = own_.groups_in(section);
        for (const RowGroup& group : own.all()) {
            const RowList& before = was.rows_of(group.key);
            const RowList& after = now.rows_of(group.key);
            if (is_forced(section, group.key)) {
                change(group.rows, {}, after);
            } else if (before.empty() && after.empty()) {
                follow_subject(group);
            } else if (have_same_text(before, after)) {
                continue;
            } else if (section == Section::patterns) {
                change(group.rows, refilled(before, group.rows), refilled(after, group.rows));
            } else {
                change(group.rows, before, after);
            }
            if (inp::defines_elements(section) && after.empty() && !before.empty()) {
                gone_.emplace(group.subject.scope, group.subject.id);
            }
        }
        for (const RowGroup& group : now.all()) {
            if (own.rows_of(group.key).empty() &&
                (is_forced(section, group.key) ||
                 !have_same_text(was.rows_of(group.key), group.rows))) {
                add(group.rows);
            }
        }
    }

    /// For rows that the writer leaves out, such as an emitter of zero.
    void follow_subject(const RowGroup& group) {
        const Subject& subject = group.subject;
        for (const TextRow& row : group.rows) {
            if (gone_.contains({subject.scope, subject.id})) {
                remove(row);
            } else if (renaming_ &&
                       subject == Subject{renaming_->subject.scope, renaming_->new_id}) {
                replace(row, with_word(row.text, group.id_at, subject.id));
            }
        }
    }

    void change(const RowList& own, const RowList& was, const RowList& now) {
        if (now.empty() || (!was.empty() && was.front().section != now.front().section)) {
            std::ranges::for_each(own, [this](const TextRow& row) { remove(row); });
            describe(own.front(), {});
            add(now);
            return;
        }
        describe(own.front(), now.front().description);
        const bool is_aligned = own.size() == was.size();
        const auto origins = origins_of(is_aligned ? was : own, now);
        std::vector<bool> stays(own.size());
        std::size_t place = own.front().line;
        for (std::size_t at = 0; at < now.size(); ++at) {
            if (!origins[at]) {
                patch_.changes.inserted[place].emplace_back(now[at].text);
                patch_.sections.insert(now[at].section);
                continue;
            }
            const std::size_t from = *origins[at];
            const auto before = is_aligned ? std::optional{was[from].text} : std::nullopt;
            if (before != now[at].text) {
                replace(own[from], respelt(own[from].text, before, now[at].text, now[at].section));
            }
            stays[from] = true;
            place = own[from].line + 1;
        }
        for (std::size_t at = 0; at < own.size(); ++at) {
            if (!stays[at]) {
                remove(own[at]);
            }
        }
    }

    /// Sets the comment above a pattern or a curve.
    void describe(const TextRow& first, std::string_view description) {
        if (first.description == description) {
            return;
        }
        patch_.sections.insert(first.section);
        const std::string line = ';' + std::string{description};
        if (first.description.empty()) {
            patch_.changes.inserted[first.line].push_back(line);
        } else if (!description.empty()) {
            patch_.changes.replaced[first.line - 1] = line;
        } else {  // A blank line keeps a comment further up from taking its place.
            const bool is_under_comment = first.line > 1 && is_comment(lines_[first.line - 2]);
            patch_.changes.replaced[first.line - 1] =
                is_under_comment ? std::optional{std::string{}} : std::nullopt;
        }
    }

    /// A row is not always its whole line, which may start with a heading or end in blanks.
    [[nodiscard]] std::string line_with(const TextRow& row, std::string_view text) const {
        const std::string_view line = lines_[row.line];
        return std::string{line}.replace(static_cast<std::size_t>(row.text.data() - line.data()),
                                         row.text.size(), text);
    }

    void replace(const TextRow& row, const std::string& text) {
        if (text != row.text) {
            patch_.changes.replaced[row.line] = line_with(row, text);
            patch_.sections.insert(row.section);
        }
    }

    void remove(const TextRow& row) {
        const std::string rest = line_with(row, "");
        patch_.changes.replaced[row.line] = trim(rest).empty() ? std::nullopt : std::optional{rest};
        patch_.sections.insert(row.section);
    }

    void add(const RowList& rows) {
        for (const TextRow& row : rows) {
            if (!row.description.empty()) {
                additions_[row.section].push_back(';' + std::string{row.description});
            }
            additions_[row.section].emplace_back(row.text);
            patch_.sections.insert(row.section);
        }
    }

    std::string_view kept(std::string text) { return texts_.emplace_back(std::move(text)); }

    const FileLines& lines_;
    const std::optional<Renaming>& renaming_;
    const Rewrites& rewrites_;
    TextRows own_;
    TextRows was_;
    TextRows now_;
    std::deque<std::string> texts_;  ///< Of rows that are in none of the three.
    std::set<std::pair<Scope, std::string>> gone_;
    std::map<Section, std::vector<std::string>> additions_;
    RowPatch patch_;
};

}  // namespace

RowPatch patch_rows(const ModelFile& file, std::string_view wanted,
                    const std::optional<Renaming>& renaming, const Rewrites& rewrites) {
    return RowPatcher{file, wanted, renaming, rewrites}.run();
}

}  // namespace caudal::edit
