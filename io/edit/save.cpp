#include "io/edit/save.hpp"

#include <algorithm>

#include "engine/model/editing.hpp"
#include "io/edit/row_patch.hpp"
#include "io/inp/writer.hpp"

namespace caudal::edit {
namespace {

using inp::Section;
using GroupKeys = decltype(Rewrites::groups);

/// The groups of rows in which a file says something else than is wanted, or cannot be read.
GroupKeys faults_of(const ModelFile& file, std::string_view wanted) {
    GroupKeys faults;
    if (file.plain_text() != wanted) {
        TextRows found{file.plain_text()};
        TextRows sought{wanted};
        for (std::size_t at = 0; at < inp::section_count; ++at) {
            const auto section = static_cast<Section>(at);
            if (have_same_text(found.in(section), sought.in(section))) {
                continue;
            }
            const RowGroups& a = found.groups_in(section);
            const RowGroups& b = sought.groups_in(section);
            for (const RowGroups* groups : {&a, &b}) {
                for (const RowGroup& group : groups->all()) {
                    if (!have_same_text(a.rows_of(group.key), b.rows_of(group.key))) {
                        faults.emplace(section, group.key);
                    }
                }
            }
        }
    }
    std::set<std::size_t> lines;
    for (const Diagnostic& error : file.unread_rows()) {
        lines.insert(error.source ? error.source->number : 0);
    }
    if (lines.empty()) {
        return faults;
    }
    TextRows own{file.lines().text()};
    const auto is_unread = [&](const TextRow& row) { return lines.contains(row.line + 1); };
    for (std::size_t at = 0; at < inp::section_count; ++at) {
        for (const RowGroup& group : own.groups_in(static_cast<Section>(at)).all()) {
            if (std::ranges::any_of(group.rows, is_unread)) {
                faults.emplace(static_cast<Section>(at), group.key);
            }
        }
    }
    return faults;
}

/// The section that can hold some of the same values.
Section companion_of(Section section) {
    switch (section) {
    case Section::junctions: return Section::demands;
    case Section::demands: return Section::junctions;
    case Section::pipes: return Section::status;
    case Section::status: return Section::pipes;
    default: return section;
    }
}

/// The last resort. It also tells whether the network can be written at all.
SharedFile written_anew(const ModelFile& file, Network edited, std::string_view wanted) {
    edited.annotations.encoding = TextEncoding::utf8;
    LineChanges changes;
    changes.inserted[0] = lines_of(inp::write_text(edited));
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        changes.replaced[line] = std::nullopt;
    }
    SharedFile anew = file.with(file.lines().with(changes));
    if (const Diagnostics errors = anew->unread_rows(); !errors.empty()) {
        throw EditError{errors.front().code, errors.front().message};
    }
    if (!faults_of(*anew, wanted).empty()) {
        throw EditError{Code::not_expressible, "a model's file cannot hold that value"};
    }
    return anew;
}

}  // namespace

SavedFile save_into(const ModelFile& file, const Network& edited,
                    const std::optional<Renaming>& renaming) {
    constexpr int tries_by_row = 4;
    constexpr int tries_by_section = 2;
    const std::string wanted = plain_text_of(edited);
    Rewrites rewrites;
    for (int attempt = 1; attempt <= tries_by_row + tries_by_section; ++attempt) {
        RowPatch patch = patch_rows(file, wanted, renaming, rewrites);
        SharedFile patched = file.with(file.lines().with(patch.changes));
        const GroupKeys faults = faults_of(*patched, wanted);
        if (faults.empty() && patched->unread_rows().empty()) {
            return {std::move(patched), std::move(patch.sections), rewrites.sections};
        }
        const bool is_stuck = std::ranges::includes(rewrites.groups, faults);
        attempt = std::max(attempt, is_stuck ? tries_by_row : 0);
        for (const auto& [section, key] : faults) {
            for (const Section each : {section, companion_of(section)}) {
                rewrites.groups.emplace(each, key);
                if (attempt >= tries_by_row) {
                    rewrites.sections.insert(each);
                }
            }
        }
    }
    return {written_anew(file, edited, wanted), {}, {}, true};
}

}  // namespace caudal::edit
