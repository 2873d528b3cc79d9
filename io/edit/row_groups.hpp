#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/inp/sectioned_text.hpp"

// The rows of a file, grouped by what they are about, so that two spellings of one model can be
// laid side by side.

namespace caudal::edit {

/// IDs are unique within a scope.
enum class Scope : std::uint8_t { model, node, link, pattern, curve };

struct Subject {
    Scope scope = Scope::model;
    std::string id = {};

    bool operator==(const Subject&) const = default;
};

struct Renaming {
    Subject subject;
    std::string new_id;
};

struct TextRow {
    std::string_view text;
    inp::Section section = inp::Section::title;
    std::size_t line = 0;  ///< From 0.
    /// The comment on the line above the first row of a pattern or a curve.
    std::string_view description = {};
};

/// The rows of a section that give one value, or one list, such as a link's vertices.
struct RowGroup {
    std::string key;
    Subject subject;
    std::size_t id_at = 0;  ///< Which word of a row names the subject.
    std::vector<TextRow> rows = {};
};

bool have_same_text(const std::vector<TextRow>& a, const std::vector<TextRow>& b);

/// In the order of the file.
class RowGroups {
public:
    RowGroups() = default;
    /// A subject that is being renamed is filed under its new ID.
    RowGroups(const std::vector<TextRow>& rows, const std::optional<Renaming>& renaming);

    [[nodiscard]] const std::vector<RowGroup>& all() const { return groups_; }
    /// Empty if there is no such group.
    [[nodiscard]] const std::vector<TextRow>& rows_of(const std::string& key) const;
    /// The group of that key, which is added if need be.
    RowGroup& like(const RowGroup& other);

private:
    std::vector<RowGroup> groups_;
    std::unordered_map<std::string, std::size_t> by_key_;
    std::vector<TextRow> none_;
};

/// The rows of a text, to which it refers. As in the reader, tanks are listed with reservoirs, and
/// pumps and valves with pipes.
class TextRows {
public:
    explicit TextRows(std::string_view text, std::optional<Renaming> renaming = {});

    [[nodiscard]] const std::vector<TextRow>& in(inp::Section section) const {
        return rows_.at(static_cast<std::size_t>(section));
    }
    RowGroups& groups_in(inp::Section section);

private:
    std::optional<Renaming> renaming_;
    std::array<std::vector<TextRow>, inp::section_count> rows_;
    std::array<std::optional<RowGroups>, inp::section_count> groups_;
};

}  // namespace caudal::edit
