#include "io/edit/model_file.hpp"

#include <algorithm>

#include "io/inp/option_units.hpp"
#include "io/inp/writer.hpp"
#include "io/net/saved_project.hpp"
#include "io/net/transcribe.hpp"
#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"

namespace caudal::edit {

ModelFile::ModelFile(std::string bytes, std::string name, std::optional<TextEncoding> declared)
    : bytes_{std::move(bytes)},
      name_{std::move(name)},
      declared_{declared},
      read_{inp::read_text(bytes_, name_, {.encoding = declared, .keep_faulty = true})} {
    const auto is_not_text = [](const Diagnostic& each) {
        return each.code == Code::unreadable_file || each.code == Code::damaged_file;
    };
    if (read_.network || std::ranges::none_of(read_.diagnostics, is_not_text)) {
        lines_ = {bytes_, declared};
    }
}

Diagnostics ModelFile::unread_rows() const {
    // The errors of a network that was read whole name an element, or else no line.
    Diagnostics errors = diagnostics();
    std::erase_if(errors, [this](const Diagnostic& each) {
        const bool is_on_row = !each.element && each.source && each.source->number > 0;
        return each.severity() != Severity::error || (network() && !is_on_row);
    });
    return errors;
}

const std::string& ModelFile::plain_text() const {
    if (plain_text_.empty()) {
        plain_text_ = plain_text_of(network().value_or(Network{}));
    }
    return plain_text_;
}

std::vector<std::size_t> ModelFile::lines_in(inp::Section section) const {
    std::vector<std::size_t> numbers;
    for (const LineBlock& block : lines_.blocks()) {
        for (std::size_t at = block.heading + 1; block.section == section && at < block.end; ++at) {
            numbers.push_back(at);
        }
    }
    while (!numbers.empty() && trim(lines_[numbers.back()]).empty()) {
        numbers.pop_back();
    }
    return numbers;
}

std::string ModelFile::text_of(inp::Section section) const {
    std::string text;
    for (const std::size_t line : lines_in(section)) {
        text.append(lines_[line]) += '\n';
    }
    text.resize(std::max<std::size_t>(text.size(), 1) - 1);
    return text;
}

SharedFile ModelFile::with(std::string bytes) const {
    return std::make_shared<const ModelFile>(std::move(bytes), name_,
                                             lines_.loses_encoding() ? std::nullopt : declared_);
}

std::string plain_text_of(Network network) {
    network.annotations.encoding = TextEncoding::utf8;
    network.annotations.remarks.clear();
    network.annotations.sections.clear();
    return inp::write_text(network);
}

OpenedFile open_file(std::string bytes, const std::string& name,
                     std::optional<TextEncoding> declared) {
    const bool is_project = net::looks_like_project(bytes);
    const auto given = std::make_shared<const ModelFile>(std::move(bytes), name, declared);
    OpenedFile opened{given, given->diagnostics()};
    if (!is_project || !given->network()) {
        return opened;
    }
    opened.is_converted = true;
    const std::string new_name = name.substr(0, name.rfind('.')) + ".inp";
    if (!has_errors(opened.diagnostics)) {
        opened.file = std::make_shared<const ModelFile>(inp::write_text(*given->network()),
                                                        new_name, declared);
        return opened;
    }
    // The network lacks what was wrong, so the project's own rows are kept, to be mended.
    const net::SavedProject project = net::read_project(given->bytes(), declared);
    opened.file = std::make_shared<const ModelFile>(
        encode(net::transcribe(project).text(), project.encoding), new_name, declared);
    if (has_errors(opened.file->diagnostics())) {
        std::erase_if(opened.diagnostics,
                      [](const Diagnostic& each) { return each.severity() == Severity::error; });
        std::ranges::copy_if(
            opened.file->diagnostics(), std::back_inserter(opened.diagnostics),
            [](const Diagnostic& each) { return each.severity() == Severity::error; });
    }
    return opened;
}

SharedFile empty_model(std::string name, FlowUnit unit) {
    Network network;
    network.flow_unit = unit;
    network.pressure_unit = inp::default_pressure_unit(unit);
    network.hydraulics.pressure_driven.required_pressure = 0.0;  // The default, in any unit.
    return std::make_shared<const ModelFile>(inp::write_text(network), std::move(name));
}

}  // namespace caudal::edit
