#include "io/report/document.hpp"

#include <algorithm>
#include <cmath>

namespace caudal::report {

bool Table::has_values(std::size_t column) const {
    return std::ranges::any_of(
        rows, [column](const std::vector<Cell>& row) { return !text_of(row[column]).empty(); });
}

std::vector<const Table*> Document::tables() const {
    std::vector<const Table*> all;
    for (const Section& section : sections) {
        for (const Block& block : section.blocks) {
            if (const auto* table = std::get_if<Table>(&block)) {
                all.push_back(table);
            }
        }
    }
    return all;
}

std::string text_of(const Cell& cell, int decimals) {
    if (const auto* word = std::get_if<Word>(&cell)) {
        return word->label;
    }
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return *text;
    }
    const auto* number = std::get_if<double>(&cell);
    if (number == nullptr || !std::isfinite(*number)) {
        return "";
    }
    const double size = std::abs(*number);
    if (decimals < 0) {
        decimals =
            size < 1e-9 ? 0 : std::clamp(3 - static_cast<int>(std::floor(std::log10(size))), 0, 8);
    }
    return fmt::format("{:.{}f}", size < 0.5 * std::pow(10.0, -decimals) ? 0.0 : *number, decimals);
}

}  // namespace caudal::report
