#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"

namespace caudal {

/// An edit was refused, and the network is as it was.
struct EditError : std::runtime_error {
    EditError(Code cause, const std::string& message) : std::runtime_error{message}, code{cause} {}
    Code code;
};

/// The order of the nodes or links that exist: those put in front, then the rest, each as added.
class Roster {
public:
    [[nodiscard]] Index size() const { return count_of(front_) + count_of(back_); }
    [[nodiscard]] Index front_size() const { return count_of(front_); }
    [[nodiscard]] Index slot_at(Index position) const {
        return position < front_.size() ? front_[position] : back_[position - front_.size()];
    }
    /// None if the slot's element has been removed.
    [[nodiscard]] std::optional<Index> position_of(Index slot) const;

    /// The slot must be above all others.
    void add(Index slot, bool in_front) { (in_front ? front_ : back_).push_back(slot); }
    void remove(Index slot);

private:
    std::vector<Index> front_;
    std::vector<Index> back_;
};

/// Adds, removes and renames a network's elements, and keeps every reference to them right.
///
/// Renumbering a network takes a walk over all of it, so that waits for `tidy`. Until then each
/// node and link stays in its *slot* of the `draft`, references hold slots, and the rosters tell
/// the position that each will have. In a tidy network the two are the same. Patterns and curves
/// are renumbered at once.
///
/// Values, controls and rules may be changed freely in the draft. Refusals throw `EditError`.
class Editor {
public:
    using LinkKind = decltype(Link::kind);

    explicit Editor(Network network);

    [[nodiscard]] Network& draft() { return draft_; }
    [[nodiscard]] const Network& draft() const { return draft_; }
    /// Moves every element to its position, and so makes the draft a proper network.
    const Network& tidy();
    /// What `tidy` would give, while the slots stay as they are.
    [[nodiscard]] Network tidy_copy() const;

    /// Junctions are in front.
    [[nodiscard]] const Roster& nodes() const { return nodes_; }
    [[nodiscard]] const Roster& links() const { return links_; }

    [[nodiscard]] std::optional<Index> find_node(const std::string& id) const;
    [[nodiscard]] std::optional<Index> find_link(const std::string& id) const;
    [[nodiscard]] std::optional<Index> find_pattern(const std::string& id) const;
    [[nodiscard]] std::optional<Index> find_curve(const std::string& id) const;

    // Each returns the new element's slot.
    Index add(Node node);
    Index add(Link link);
    Index add(Pattern pattern);
    Index add(Curve curve);

    /// With its links, and the controls and rules that name it or them. Refuses the trace node.
    void remove_node(Index node);
    /// With the controls and rules that name it.
    void remove_link(Index link);
    /// What used it is left without one.
    void remove_pattern(Index pattern);
    void remove_curve(Index curve);

    void rename_node(Index node, const std::string& id);
    void rename_link(Index link, const std::string& id);
    void rename_pattern(Index pattern, const std::string& id);
    void rename_curve(Index curve, const std::string& id);

    void reconnect(Index link, Index from, Index to);
    void retype(Index link, const LinkKind& kind);
    /// Refuses a link that may not stand where it is, in addition to the others or `in_place_of`
    /// one.
    void check_placement(const Link& link, std::optional<Index> in_place_of = {});

    void set_default_pattern(std::optional<Index> pattern);

    [[nodiscard]] const std::vector<Index>& links_at(Index node);
    /// Whether a control or a rule names the node or link.
    [[nodiscard]] bool is_in_operations(ElementRef element) const;

private:
    using Ids = std::unordered_map<std::string, Index>;

    void take_stock();
    void attach(Index link);
    void detach(Index link);
    void remove_operations(ElementRef element);

    Network draft_;
    Roster nodes_;
    Roster links_;
    Ids node_ids_;
    Ids link_ids_;
    Ids pattern_ids_;
    Ids curve_ids_;
    std::vector<std::vector<Index>> links_at_;  ///< By node. Empty until it is first needed.
    bool is_tidy_ = true;
};

/// Of each curve: what it is used for, or else what it is declared to be.
std::vector<CurveKind> curve_kinds_of(const Network& network);

/// Changes the units in which a model is written, but not the network that it describes.
void change_flow_unit(Network& network, FlowUnit unit);

}  // namespace caudal
