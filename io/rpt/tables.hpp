#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/results/period_table.hpp"
#include "io/rpt/pages.hpp"

namespace caudal::rpt {

/// A report's node and link tables. They come after the log, whose length decides their page
/// breaks, so their rows wait as numbers in a scratch file.
class Tables {
public:
    Tables(const Network& network, const files::OutputFile& report);

    /// Whether the model asks for any table.
    [[nodiscard]] bool wanted() const { return !layouts_.empty(); }

    void add(Seconds time, const PeriodTable& table, const ReportedValues& reported);
    void write(Pages& pages);

private:
    /// Of the node table or the link table.
    struct Layout {
        bool of_nodes = false;
        std::vector<Index> elements;
        std::vector<Quantity> shown;
        std::vector<Quantity> limited;
    };

    [[nodiscard]] Layout layout_of(bool of_nodes) const;
    void write_heading(Pages& pages, const Layout& layout, Seconds time, bool continued) const;
    void write_rows(Pages& pages, const Layout& layout, Seconds time);

    const Network& network_;
    std::vector<Layout> layouts_;
    std::shared_ptr<files::OutputFile> spool_;
    std::vector<double> rows_;  // Each is an element's index, then the values shown.
};

}  // namespace caudal::rpt
