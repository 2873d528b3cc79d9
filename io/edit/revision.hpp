#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/edit/fields.hpp"
#include "io/edit/save.hpp"

namespace caudal::edit {

/// In the order of the alternatives of `Node::kind` and `Link::kind`.
inline constexpr std::array<std::string_view, 3> node_kinds{"junction", "reservoir", "tank"};
inline constexpr std::array<std::string_view, 3> link_kinds{"pipe", "pump", "valve"};

/// A category of demand, as a form has it.
struct TypedDemand {
    std::string base;
    std::string pattern;
    std::string category;
};

std::vector<TypedDemand> demands_of(const Network& network, const Junction& junction);

/// A list of edits to a model's file, as a person makes them. An empty ID for a new element asks
/// for one to be chosen.
///
/// Any function may throw a `Refusal` or an `EditError`, after which the revision is of no use. The
/// file that it started from never changes. A model may pass through states that cannot be solved,
/// such as a pump that has no curve yet, and its diagnostics then say so.
class Revision {
public:
    Revision(SharedFile file, Language say) : file_{std::move(file)}, say_{std::move(say)} {}

    void set(const Subject& subject, std::string_view field, std::string_view text);
    void set_demands(const std::string& junction, const std::vector<TypedDemand>& demands);
    void remove(const Subject& subject);

    // Changes to the map. The first of them gives coordinates to the nodes that have none, so that
    // these stay where they were drawn.
    void add_node(std::string_view kind, Point at, const std::string& id = {});
    void add_link(std::string_view kind, const std::string& from, const std::string& to,
                  const std::vector<Point>& vertices = {}, const std::string& id = {});
    void move(const std::string& node, Point to);
    void set_vertices(const std::string& link, const std::vector<Point>& vertices);
    void reverse(const std::string& link);
    /// Puts a junction at the pipe's nearest point, or else halfway. The first part keeps the ID,
    /// and with it the minor loss, the status, any check valve and the controls.
    void split(const std::string& pipe, std::optional<Point> near = {});

    // Each changes the one of that ID, or adds one.
    void set_pattern(const std::string& id, const std::vector<std::string>& factors);
    void set_curve(const std::string& id, const std::vector<std::array<std::string, 2>>& points,
                   std::optional<CurveKind> kind = {});

    // These two work on a file with rows that cannot be read, as no other edit does.
    /// For [CONTROLS] and [RULES].
    void set_text(inp::Section section, std::string_view text);
    /// Lines count from 1.
    void replace_line(std::size_t number, std::string_view text);

    SharedFile finish();
    [[nodiscard]] const std::vector<Subject>& added() const { return added_; }
    [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }

private:
    Editor& editor();
    Index slot_of(const Subject& subject);
    std::optional<Index> find(const Subject& subject);
    /// The typed ID, or the first free one of those with the prefix. It is noted as added.
    std::string new_id(Scope scope, const std::string& typed, std::string_view prefix);
    void rename(const Subject& subject, std::string_view text);
    void remove_table(const Subject& subject);
    void pin_layout();
    /// Writes the editor's changes into the file, and returns the sections that they touched.
    std::set<inp::Section> save(const std::optional<Renaming>& renaming = {});
    void take(SharedFile file);
    void tell(std::string notice);

    SharedFile file_;
    Language say_;
    std::optional<Editor> editor_;  ///< If there may be changes that the file lacks.
    bool is_pinned_ = false;
    std::map<Scope, std::vector<Field>> fields_;
    std::vector<Subject> added_;
    std::vector<std::string> notices_;
};

}  // namespace caudal::edit
