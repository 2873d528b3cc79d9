#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/inp/row.hpp"

namespace caudal::inp {

/// The IDs of one kind of element, numbered as they are defined. It refers to the file's text.
class IdTable {
public:
    IdTable(std::string_view kind, Code undefined) : kind_{kind}, undefined_{undefined} {}

    void reserve(std::size_t count);

    /// Numbers the ID that starts the row, or rejects the row.
    Index define(const Row& row);

    [[nodiscard]] std::optional<Index> find(std::string_view id) const;

    /// The element that a word names, or failing that the only one whose ID differs just in letter
    /// case. Rejects the row if there is none.
    Index named(const Row& row, std::size_t at);

    /// As `named`, but a word that is missing, empty or "*" names nothing.
    std::optional<Index> named_or_none(const Row& row, std::size_t at);

    /// The line that first defines the element.
    [[nodiscard]] Place place_of(Index element) const {
        return element < places_.size() ? places_[element] : Place{};
    }

private:
    std::optional<Index> find_in_any_case(std::string_view id);

    std::string_view kind_;
    Code undefined_;
    std::unordered_map<std::string_view, Index> indices_;
    std::vector<Place> places_;
    /// By ID in capitals; none where several share it. Filled when first needed.
    std::unordered_map<std::string, std::optional<Index>> folded_;
};

}  // namespace caudal::inp
