#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "io/report/language.hpp"
#include "io/svg/chart.hpp"
#include "io/svg/map.hpp"

// What a study has to say, in the model's units and the reader's language. The screen, CSV, JSON
// and HTML writers each show their part of it.
//
// A *key* is for programs and a *label* for people. What has only one is shown only to those.

namespace caudal::report {

enum class Tone : std::uint8_t { plain, good, caution, bad, muted };

/// One of our own terms.
struct Word {
    std::string key;
    std::string label;
    Tone tone = Tone::plain;
};

using Cell = std::variant<std::monostate, double, std::string, Word>;

struct Column {
    std::string key;
    std::string label;
    std::string unit = {};
    int decimals = -1;  ///< For people; by default, enough for four digits.
    bool on_screen = true;
};

struct Table {
    std::string key;
    std::string label;
    std::vector<Column> columns;
    std::size_t screen_rows = 0;
    std::vector<std::vector<Cell>> rows = {};

    [[nodiscard]] bool has_values(std::size_t column) const;
};

/// A headline figure.
struct Fact {
    Column what;
    Cell value;
    std::string remark = {};
};

struct Paragraph {
    enum class Place : std::uint8_t { page, screen };

    std::string text;
    Place place = Place::page;
};

using Block = std::variant<Paragraph, Table, svg::Chart, svg::Bars, svg::Map>;

struct Section {
    std::string title;
    std::vector<Block> blocks = {};
};

struct Document {
    std::string command;
    Language language;
    std::string kind;  ///< As "Design check".
    std::string title;
    std::string model_file;
    const Network* network = nullptr;

    Word verdict = {};
    std::vector<std::string> reasons = {};
    std::vector<Fact> facts = {};
    std::vector<Section> sections = {};
    Diagnostics diagnostics = {};

    [[nodiscard]] std::vector<const Table*> tables() const;
};

/// A cell as people read it.
std::string text_of(const Cell& cell, int decimals = -1);

/// Empty if there is no value.
template <class Value>
Cell cell_of(const std::optional<Value>& value, const Unit& unit = {}) {
    return value ? Cell{unit.from_si(static_cast<double>(*value))} : Cell{};
}

}  // namespace caudal::report
