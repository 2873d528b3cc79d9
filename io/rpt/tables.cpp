#include "io/rpt/tables.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "io/rpt/words.hpp"

namespace caudal::rpt {
namespace {

constexpr std::size_t id_width = 15;
constexpr std::size_t cell_width = 10;

/// Stands before each table's rows in the scratch file.
struct Marker {
    Seconds time = 0;
    std::size_t layout = 0;
    std::size_t numbers = 0;
};

/// A cell that is too wide moves the rest along, and never runs into its neighbour.
void append_cell(std::string& row, std::string_view text) {
    row.append(text.size() < cell_width ? cell_width - text.size() : 1, ' ');
    row += text;
}

void append_number(std::string& row, double value, int precision) {
    constexpr int max_precision = 17;
    std::array<char, 32> text{};
    const bool is_huge = std::abs(value) > 1e6;
    const auto written =
        std::to_chars(text.data(), text.data() + text.size(), value,
                      is_huge ? std::chars_format::scientific : std::chars_format::fixed,
                      is_huge ? 2 : std::clamp(precision, 0, max_precision));
    append_cell(row, {text.data(), written.ptr});
}

/// What follows a row: the kind of any element but a junction or a pipe.
std::string_view remark_on(const Node& node) {
    return std::holds_alternative<Junction>(node.kind) ? "" : word_for(node);
}

std::string_view remark_on(const Link& link) {
    return link.pipe() != nullptr ? "" : word_for(link);
}

}  // namespace

Tables::Tables(const Network& network, const files::OutputFile& report) : network_{network} {
    for (const bool of_nodes : {true, false}) {
        Layout layout = layout_of(of_nodes);
        if (!layout.elements.empty() && !layout.shown.empty()) {
            layouts_.push_back(std::move(layout));
        }
    }
    if (wanted()) {
        spool_ = report.companion();
    }
}

Tables::Layout Tables::layout_of(bool of_nodes) const {
    const ReportSelection& selection = of_nodes ? network_.report.nodes : network_.report.links;
    Layout layout{of_nodes, selection.listed, {}, {}};
    std::vector<Index>& elements = layout.elements;
    if (selection.all) {
        elements.resize(of_nodes ? network_.nodes.size() : network_.links.size());
        std::iota(elements.begin(), elements.end(), 0);
    } else {
        std::sort(elements.begin(), elements.end());
        elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
    }
    for (std::size_t number = 0; number < quantity_count; ++number) {
        const auto quantity = static_cast<Quantity>(number);
        // A column of zeros would pass for the results of a quality analysis.
        if (is_of_node(quantity) != of_nodes ||
            (quantity == Quantity::quality && network_.quality.analysis == QualityAnalysis::none)) {
            continue;
        }
        const ReportColumn& column = network_.report.column(quantity);
        if (column.shown) {
            layout.shown.push_back(quantity);
        }
        if (column.below || column.above) {
            layout.limited.push_back(quantity);
        }
    }
    return layout;
}

void Tables::add(Seconds time, const PeriodTable& table, const ReportedValues& reported) {
    const State no_state;
    const auto value_of = [&](Quantity quantity, Index element) {
        const std::span<const float> column = table.column(quantity);
        return column.empty() ? reported.value(quantity, element, no_state) : column[element];
    };
    for (std::size_t number = 0; number < layouts_.size(); ++number) {
        const Layout& layout = layouts_[number];
        rows_.clear();
        for (const Index element : layout.elements) {
            const auto is_outside = [&](Quantity quantity) {
                const ReportColumn& column = network_.report.column(quantity);
                const double value = value_of(quantity, element);
                return value > column.below.value_or(value) || value < column.above.value_or(value);
            };
            if (std::none_of(layout.limited.begin(), layout.limited.end(), is_outside)) {
                rows_.push_back(element);
                for (const Quantity quantity : layout.shown) {
                    rows_.push_back(value_of(quantity, element));
                }
            }
        }
        const Marker marker{time, number, rows_.size()};
        spool_->write(files::bytes_of(std::span{&marker, 1}));
        spool_->write(files::bytes_of(std::span{rows_}));
    }
}

void Tables::write(Pages& pages) {
    std::int64_t offset = 0;
    const auto read = [&](std::span<std::byte> bytes) {
        spool_->read(offset, bytes);
        offset += std::ssize(bytes);
    };
    while (spool_ && offset < spool_->size()) {
        Marker marker;
        read(std::as_writable_bytes(std::span{&marker, 1}));
        rows_.resize(marker.numbers);
        read(std::as_writable_bytes(std::span{rows_}));
        write_heading(pages, layouts_[marker.layout], marker.time, false);
        write_rows(pages, layouts_[marker.layout], marker.time);
        pages.blank();
    }
}

void Tables::write_heading(Pages& pages, const Layout& layout, Seconds time, bool continued) const {
    const std::string_view subject = layout.of_nodes ? "Node" : "Link";
    const std::string_view suffix = continued ? " (continued)" : "";
    pages.start_section();
    if (network_.report.statistic != Statistic::none) {
        pages.print("{} {} Results:{}", word_for(network_.report.statistic), subject, suffix);
    } else if (network_.times.duration == 0) {
        pages.print("{} Results:{}", subject, suffix);
    } else {
        pages.print("{} Results at {} hrs:{}", subject, clock_text(time), suffix);
    }
    std::string names(id_width, ' ');
    std::string units = fmt::format("{:<{}}", subject, id_width);
    for (const Quantity quantity : layout.shown) {
        append_cell(names, quantity == Quantity::quality ? epanet_quality_name(network_.quality)
                                                         : word_for(quantity));
        append_cell(units, unit_word(quantity, network_));
    }
    pages.rule(names.size() + 1);
    pages.line(names);
    pages.line(units);
    pages.rule(names.size() + 1);
}

void Tables::write_rows(Pages& pages, const Layout& layout, Seconds time) {
    std::string row;
    for (auto number = rows_.begin(); number != rows_.end();) {
        if (pages.is_full()) {
            write_heading(pages, layout, time, true);
        }
        const auto at = static_cast<Index>(*number++);
        row.clear();
        row += pages.encoded(layout.of_nodes ? network_.nodes[at].id : network_.links[at].id);
        row.resize(std::max(row.size(), id_width), ' ');
        for (const Quantity quantity : layout.shown) {
            const double value = *number++;
            if (quantity == Quantity::status) {
                append_cell(row, word_for(simplified(static_cast<LinkStatus>(value))));
            } else {
                append_number(row, value, network_.report.column(quantity).precision);
            }
        }
        const std::string_view remark =
            layout.of_nodes ? remark_on(network_.nodes[at]) : remark_on(network_.links[at]);
        if (!remark.empty()) {
            row.append("  ").append(remark);
        }
        pages.encoded_line(row);
    }
}

}  // namespace caudal::rpt
