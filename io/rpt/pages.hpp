#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/model/network.hpp"
#include "io/files/output_file.hpp"

namespace caudal::rpt {

/// A report's lines: indented, in the model's encoding, and broken into pages if it asks for them.
class Pages {
public:
    /// Writes the first page's heading.
    Pages(const Network& network, files::OutputFile& file);

    /// Takes any text, users' too.
    void line(std::string_view utf8);
    template <class... Arguments>
    void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        line(fmt::format(format, std::forward<Arguments>(arguments)...));
    }
    /// Takes text that has been through `encoded`.
    void encoded_line(std::string_view bytes);
    [[nodiscard]] std::string encoded(std::string_view utf8) const;

    void blank() { encoded_line(" "); }
    /// An empty line that takes no room on the page.
    void gap() { file_.write("\n"); }
    void rule(std::size_t width) { encoded_line(std::string(width, '-')); }

    /// Leaves a space, on a new page if this one has too little room for a table.
    void start_section();
    [[nodiscard]] bool is_full() const { return page_lines_ > 0 && line_ == page_lines_; }

private:
    files::OutputFile& file_;
    TextEncoding encoding_;
    std::string title_;
    std::int64_t page_lines_;
    std::int64_t page_ = 1;
    std::int64_t line_ = 2;
};

/// The local time, as "Mon Dec 21 15:09:26 2026".
std::string date_stamp();

/// Whether a file starts as a report does.
bool is_report(const std::filesystem::path& path);

}  // namespace caudal::rpt
