#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/edit/file_lines.hpp"
#include "io/inp/reader.hpp"

// A model that is edited as its file. The network is always the one that the file's bytes give, so
// what a person sees cannot differ from what is saved.

namespace caudal::edit {

/// The bytes of an .inp file, and all that could be read from them. It is for one thread.
class ModelFile {
public:
    ModelFile(std::string bytes, std::string name, std::optional<TextEncoding> declared = {});

    [[nodiscard]] const std::string& bytes() const { return bytes_; }
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::optional<TextEncoding> declared_encoding() const { return declared_; }
    [[nodiscard]] const FileLines& lines() const { return lines_; }
    /// It may have errors. There is none if nothing could be read.
    [[nodiscard]] const std::optional<Network>& network() const { return read_.network; }
    [[nodiscard]] const Diagnostics& diagnostics() const { return read_.diagnostics; }
    /// The errors on rows that the network holds only in part, or not at all.
    [[nodiscard]] Diagnostics unread_rows() const;
    /// `plain_text_of` its network.
    [[nodiscard]] const std::string& plain_text() const;

    /// The numbers of a section's lines, without the blank ones that end it.
    [[nodiscard]] std::vector<std::size_t> lines_in(inp::Section section) const;
    [[nodiscard]] std::string text_of(inp::Section section) const;

    [[nodiscard]] std::shared_ptr<const ModelFile> with(std::string bytes) const;

private:
    std::string bytes_;
    std::string name_;
    std::optional<TextEncoding> declared_;
    inp::ReadResult read_;
    FileLines lines_;
    mutable std::string plain_text_;
};

using SharedFile = std::shared_ptr<const ModelFile>;

/// What the writer gives for the network's rows alone, in UTF-8.
std::string plain_text_of(Network network);

struct OpenedFile {
    SharedFile file;
    Diagnostics diagnostics;  ///< The file's, and those on a project that it was made from.
    bool is_converted = false;
};

/// Takes an .inp file as it is, and turns a .net project into one.
OpenedFile open_file(std::string bytes, const std::string& name,
                     std::optional<TextEncoding> declared = {});

SharedFile empty_model(std::string name, FlowUnit unit);

}  // namespace caudal::edit
