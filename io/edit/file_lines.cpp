#include "io/edit/file_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/model/editing.hpp"
#include "io/inp/headings.hpp"
#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace caudal::edit {
namespace {

using inp::Section;

std::optional<Section> section_opened_by(std::string_view line) {
    const auto heading = inp::heading_in(line);
    if (!heading) {
        return std::nullopt;
    }
    if (const auto section = inp::section_named(heading->name)) {
        return section;
    }
    if (const auto near = inp::section_near(heading->name)) {
        return near->section;
    }
    return heading->is_damaged ? std::nullopt : std::optional{Section::unknown};
}

/// Removes the first line from the text, and returns it with its end apart.
std::pair<std::string_view, std::string_view> take_line_and_end(std::string_view& text) {
    const std::string_view whole = text;
    const std::string_view line = take_line(text);
    return {line, whole.substr(line.size(), whole.size() - text.size() - line.size())};
}

}  // namespace

bool is_comment(std::string_view line) {
    return trim_start(line).starts_with(';');
}

std::vector<std::string> lines_of(std::string_view text) {
    std::vector<std::string> lines;
    while (!text.empty()) {
        lines.emplace_back(take_line(text));
    }
    return lines;
}

FileLines::FileLines(std::string_view bytes, std::optional<TextEncoding> declared) {
    DecodedText decoded = decode(bytes, declared);
    text_ = std::move(decoded.text);
    encoding_ = decoded.encoding;
    find_body(bytes);
    for (std::string_view rest = text_; !rest.empty();) {
        starts_.push_back(text_.size() - rest.size());
        const std::string_view line = take_line(rest);
        const bool has_ended = !blocks_.empty() && blocks_.back().section == Section::end;
        if (const auto section = has_ended ? std::nullopt : section_opened_by(line)) {
            blocks_.push_back({*section, size() - 1});
        }
        if (!blocks_.empty()) {
            blocks_.back().end = size();
        }
    }
}

void FileLines::find_body(std::string_view bytes) {
    using namespace std::string_view_literals;
    constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
    const std::size_t start = bytes.starts_with(utf8_mark) ? utf8_mark.size() : 0;
    const std::size_t end =
        std::min(bytes.find_first_of("\0\x1A"sv, trim_end(bytes).size()), bytes.size());
    const auto split = [&](std::size_t from, std::size_t to) {
        mark_ = bytes.substr(0, from);
        padding_ = bytes.substr(to);
    };
    body_ = bytes.substr(start, end - start);
    if (to_utf8(body_, encoding_) == text_) {
        split(start, end);
        return;
    }
    body_ = text_;
    encoding_ = TextEncoding::utf8;
    for (const TextEncoding order : {TextEncoding::utf16le, TextEncoding::utf16be}) {
        const std::string wide = encode(text_, order);
        if (const std::size_t at = bytes.find(wide); at == 0 || at == 2) {
            split(at, at + wide.size());
            wide_ = order;
            return;
        }
    }
    loses_encoding_ = true;
}

std::string_view FileLines::operator[](std::size_t line) const {
    std::string_view rest = std::string_view{text_}.substr(starts_.at(line));
    return take_line(rest);
}

std::size_t FileLines::place_for_new(Section section) const {
    const auto is_earlier = [section](const LineBlock& block) {
        return block.section != Section::title && block.section < section;
    };
    if (const auto last = std::find_if(blocks_.rbegin(), blocks_.rend(), is_earlier);
        last != blocks_.rend()) {
        return last->end;
    }
    const auto next = std::ranges::find_if(
        blocks_, [](const LineBlock& block) { return block.section != Section::title; });
    return next != blocks_.end() ? next->heading : size();
}

void FileLines::append(Section section, std::vector<std::string> rows, LineChanges& changes) const {
    // A block with rows is preferred to an empty one. The comments of an empty one are its header.
    std::optional<std::size_t> after_row;
    std::optional<std::size_t> after_header;
    for (const LineBlock& block : blocks_) {
        for (std::size_t line = block.heading; block.section == section && line < block.end;
             ++line) {
            const std::string_view text = (*this)[line];
            if (line == block.heading || (after_header == line && is_comment(text))) {
                after_header = line + 1;
            } else if (!trim(text).empty() && !is_comment(text)) {
                after_row = line + 1;
            }
        }
    }
    const std::size_t place = after_row.value_or(after_header.value_or(place_for_new(section)));
    std::vector<std::string>& lines = changes.inserted[place];
    if (!after_header) {
        rows.insert(rows.begin(), fmt::format("[{}]", name_of(section)));
        rows.emplace_back();
    } else if ((section == Section::patterns || section == Section::curves) &&
               is_comment((*this)[place - 1])) {
        rows.emplace(rows.begin());  // Or the comment would become a description.
    }
    // Rows that continue the section above stay in front of a new section at the same place.
    const auto is_heading = [](const std::string& line) { return line.starts_with('['); };
    lines.insert(after_header ? std::ranges::find_if(lines, is_heading) : lines.end(), rows.begin(),
                 rows.end());
}

std::string FileLines::encoded(const std::string& line) const {
    std::string bytes = encode(line, encoding_);
    if (to_utf8(bytes, encoding_) != line) {
        throw EditError{Code::not_expressible,
                        fmt::format("the file is in {}, which lacks a character of that text",
                                    name_of(encoding_))};
    }
    return bytes;
}

std::string FileLines::with(const LineChanges& changes) const {
    std::string_view rest = body_;
    std::string_view usual_end = take_line_and_end(rest).second;
    usual_end = usual_end.empty() ? "\n" : usual_end;
    std::string body;
    body.reserve(body_.size());
    rest = body_;
    for (std::size_t at = 0; at <= size(); ++at) {
        if (const auto more = changes.inserted.find(at); more != changes.inserted.end()) {
            if (!body.empty() && !body.ends_with('\n') && !body.ends_with('\r')) {
                body += usual_end;
            }
            for (const std::string& line : more->second) {
                body.append(encoded(line)).append(usual_end);
            }
        }
        const auto [line, end] = take_line_and_end(rest);
        if (const auto change = changes.replaced.find(at); change == changes.replaced.end()) {
            body.append(line).append(end);
        } else if (change->second) {
            body.append(encoded(*change->second)).append(end);
        }
    }
    return mark_ + (wide_ ? encode(body, *wide_) : body) + padding_;
}

}  // namespace caudal::edit
