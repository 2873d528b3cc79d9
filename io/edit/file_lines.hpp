#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/presentation.hpp"
#include "io/inp/sections.hpp"

namespace caudal::edit {

/// Lines count from 0, and text is UTF-8 without line ends.
struct LineChanges {
    std::map<std::size_t, std::optional<std::string>> replaced;  ///< None removes the line.
    std::map<std::size_t, std::vector<std::string>> inserted;    ///< Before that line.
};

/// A heading, and the lines up to the next one.
struct LineBlock {
    inp::Section section = inp::Section::unknown;
    std::size_t heading = 0;
    std::size_t end = 0;
};

/// A model's file as lines, some of which can be changed while every other byte stays.
class FileLines {
public:
    FileLines() = default;
    /// Throws `std::runtime_error` if the system cannot convert the encoding.
    FileLines(std::string_view bytes, std::optional<TextEncoding> declared);

    [[nodiscard]] std::size_t size() const { return starts_.size(); }
    [[nodiscard]] std::string_view operator[](std::size_t line) const;
    /// All the lines, with their ends.
    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const std::vector<LineBlock>& blocks() const { return blocks_; }
    [[nodiscard]] TextEncoding encoding() const { return wide_.value_or(encoding_); }
    /// Whether a change turns the file into UTF-8, as it does one in UTF-32.
    [[nodiscard]] bool loses_encoding() const { return loses_encoding_; }

    /// Adds rows after the last of their section. One that the file lacks is put where EPANET can
    /// read it, which is after the sections that it refers to.
    void append(inp::Section section, std::vector<std::string> rows, LineChanges& changes) const;

    /// The file's new bytes. Throws `EditError` for text that its encoding cannot hold.
    [[nodiscard]] std::string with(const LineChanges& changes) const;

private:
    void find_body(std::string_view bytes);
    [[nodiscard]] std::size_t place_for_new(inp::Section section) const;
    [[nodiscard]] std::string encoded(const std::string& line) const;

    std::string text_;
    std::vector<std::size_t> starts_;
    std::vector<LineBlock> blocks_;

    // The file is a byte-order mark, a body and padding. The body is held in an encoding whose line
    // ends are single bytes, so that of a `wide_` file is held in UTF-8.
    std::string mark_;
    std::string body_;
    std::string padding_;
    TextEncoding encoding_ = TextEncoding::utf8;
    std::optional<TextEncoding> wide_;
    bool loses_encoding_ = false;
};

bool is_comment(std::string_view line);
std::vector<std::string> lines_of(std::string_view text);

}  // namespace caudal::edit
