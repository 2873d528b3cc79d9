#include "io/csv/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "io/text/ascii.hpp"
#include "io/text/text_file.hpp"

namespace caudal::csv {
namespace {

Row split_row(std::string_view text, char separator, Index line) {
    Row row{line, {{}}};
    bool is_quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::string& field = row.fields.back();
        if (is_quoted && text.substr(at).starts_with("\"\"")) {
            field += text[at++];
        } else if (text[at] == '"' && (is_quoted || trim(field).empty())) {
            is_quoted = !is_quoted;
        } else if (text[at] == separator && !is_quoted) {
            row.fields.emplace_back();
        } else {
            field += text[at];
        }
    }
    if (is_quoted) {
        throw std::runtime_error{fmt::format("line {} has a quote that is not closed", line)};
    }
    for (std::string& field : row.fields) {
        field = std::string{trim(field)};
    }
    return row;
}

}  // namespace

std::vector<Row> read_rows(std::string_view text) {
    std::vector<Row> rows;
    char separator = ',';
    for (Index line = 1; !text.empty(); ++line) {
        const std::string_view content = take_line(text);
        if (rows.empty()) {
            const std::size_t other = content.find_first_of("\t;");
            separator = other != std::string_view::npos ? content[other] : ',';
        }
        Row row = split_row(content, separator, line);
        if (!std::ranges::all_of(row.fields, &std::string::empty)) {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

}  // namespace caudal::csv
