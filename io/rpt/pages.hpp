#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "engine/model/network.hpp"
#include "engine/run/archive.hpp"
#include "io/files/output_file.hpp"

namespace caudal::rpt {

/// A report's lines: indented, in the model's encoding, and broken into pages if it asks for them.
class Pages {
public:
    /// Writes the first page's heading.
    Pages(const Network& network, files::OutputFile& file);

    /// Takes up the model's title and page size again.
    void take_up(const Network& network);
    /// Hands each line to `listener` in place of the file, for as long as there is one.
    void divert(std::function<void(std::string_view)> listener) { listener_ = std::move(listener); }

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
    void gap() { file_.write(listener_ ? "" : "\n"); }
    void rule(std::size_t width) { encoded_line(std::string(width, '-')); }

    /// Leaves a space, on a new page if this one has too little room for a table.
    void start_section();
    [[nodiscard]] bool is_full() const {
        return !listener_ && page_lines_ > 0 && line_ >= page_lines_;
    }

    void transfer(Archive& archive) {
        archive.count(page_);
        archive.count(line_);
    }

private:
    files::OutputFile& file_;
    TextEncoding encoding_;
    std::string title_;
    std::function<void(std::string_view)> listener_;
    std::int64_t page_lines_ = 0;
    std::int64_t page_ = 1;
    std::int64_t line_ = 2;
};

/// The local time, as "Mon Dec 21 15:09:26 2026".
std::string date_stamp();

/// Whether a file starts as a report does.
bool is_report(const std::filesystem::path& path);

}  // namespace caudal::rpt
