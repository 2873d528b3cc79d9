#include "io/csv/document.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/csv/table.hpp"

namespace caudal::csv {
namespace {

void write_cell(Table& file, const report::Cell& cell) {
    if (const auto* number = std::get_if<double>(&cell);
        number != nullptr && std::isfinite(*number)) {
        file.number(*number);
    } else if (const auto* word = std::get_if<report::Word>(&cell)) {
        file.field(word->key);
    } else {
        file.field(text_field(report::text_of(cell)));
    }
}

}  // namespace

void write_tables(const report::Document& document, const std::filesystem::path& folder,
                  files::StagedOutputs& outputs) {
    Table summary{outputs.open(folder / "summary.csv"), "key,value,unit"};
    summary.field("verdict").field(document.verdict.key).field("").end_row();
    for (const report::Fact& fact : document.facts) {
        if (!fact.what.key.empty()) {
            write_cell(summary.field(fact.what.key), fact.value);
            summary.field(fact.what.unit).end_row();
        }
    }
    Table units{outputs.open(folder / "units.csv"), "table,column,unit"};
    for (const report::Table* table : document.tables()) {
        if (table->key.empty()) {
            continue;
        }
        std::vector<std::string_view> keys;
        for (const report::Column& column : table->columns) {
            if (!column.key.empty()) {
                keys.emplace_back(column.key);
            }
            if (!column.key.empty() && !column.unit.empty()) {
                units.field(table->key).field(column.key).field(column.unit).end_row();
            }
        }
        Table file{outputs.open(folder / (table->key + ".csv")),
                   fmt::format("{}", fmt::join(keys, ","))};
        for (const std::vector<report::Cell>& row : table->rows) {
            for (std::size_t at = 0; at < row.size(); ++at) {
                if (!table->columns[at].key.empty()) {
                    write_cell(file, row[at]);
                }
            }
            file.end_row();
        }
    }
}

}  // namespace caudal::csv
