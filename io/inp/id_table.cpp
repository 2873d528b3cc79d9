#include "io/inp/id_table.hpp"

#include <fmt/core.h>

#include "io/inp/limits.hpp"

namespace caudal::inp {

void IdTable::reserve(std::size_t count) {
    indices_.reserve(count);
    places_.reserve(count);
}

Index IdTable::define(const Row& row) {
    const std::string_view id = row[0];
    if (id.empty() || id.size() > limits::id_bytes) {
        row.reject(Code::syntax, fmt::format("an ID must have 1 to {} bytes", limits::id_bytes));
    }
    const auto [entry, is_new] = indices_.try_emplace(id, count_of(places_));
    if (!is_new) {
        row.reject_word(
            Code::duplicate_id, 0, kind_,
            fmt::format("is already defined on line {}", places_[entry->second].number));
    }
    if (id.size() > limits::epanet_id_bytes) {
        row.report(Code::nonstandard_input, "long ID",
                   fmt::format("the ID is longer than the {} bytes that EPANET allows",
                               limits::epanet_id_bytes));
    }
    places_.push_back(row.place());
    return entry->second;
}

std::optional<Index> IdTable::find(std::string_view id) const {
    const auto entry = indices_.find(id);
    return entry == indices_.end() ? std::nullopt : std::optional{entry->second};
}

std::optional<Index> IdTable::find_in_any_case(std::string_view id) {
    if (folded_.empty()) {
        for (const auto& [each, index] : indices_) {
            if (const auto [entry, is_new] = folded_.try_emplace(to_upper(each), index); !is_new) {
                entry->second.reset();
            }
        }
    }
    const auto entry = folded_.find(to_upper(id));
    return entry == folded_.end() ? std::nullopt : entry->second;
}

Index IdTable::named(const Row& row, std::size_t at) {
    const std::string_view id = row.word(at, kind_);
    if (const auto exact = find(id)) {
        return *exact;
    }
    const auto similar = find_in_any_case(id);
    if (!similar) {
        // Most combining accents, U+0300 on, start with this byte.
        const bool has_loose_accent = id.find('\xCC') != std::string_view::npos;
        row.reject_word(
            undefined_, at, kind_,
            has_loose_accent
                ? "is not defined; its accent is stored apart from its letter, so retype it"
                : "is not defined");
    }
    row.report(
        Code::assumed_value, "letter case",
        fmt::format("{} {} is taken to be the one on line {}, whose ID differs in letter case",
                    kind_, in_quotes(id), places_[*similar].number));
    return *similar;
}

std::optional<Index> IdTable::named_or_none(const Row& row, std::size_t at) {
    if (row[at].empty() || (row[at] == "*" && !find("*"))) {
        return std::nullopt;
    }
    return named(row, at);
}

}  // namespace caudal::inp
