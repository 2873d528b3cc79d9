#include "tools/toolkit/report.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <utility>

#include "io/rpt/sections.hpp"
#include "tools/toolkit/errors.hpp"

namespace caudal::toolkit {
namespace {

std::unique_ptr<files::OutputFile> open_report(const std::string& path) {
    if (path.empty()) {
        return std::make_unique<files::OutputFile>(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0),
                                                   "the standard output", "");
    }
    try {
        return files::OutputFile::create(path);
    } catch (const files::PathError&) {
        fail(Error::cannot_open_report);
    }
}

}  // namespace

Report::Report(const std::string& path, const Network& network, Listener listener)
    : path_{anchored(path)}, listener_{std::move(listener)} {
    clear(network);
}

Report::~Report() {
    try {
        file_->flush();
    } catch (const files::FileError&) {
        // There is nobody left to tell.
    }
}

void Report::write(std::span<const Diagnostic> diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics) {
        rpt::write_diagnostic(pages(), diagnostic);
    }
}

void Report::divert(Listener listener) {
    listener_ = std::move(listener);
    pages().divert(listener_);
}

void Report::clear(const Network& network) {
    file_ = open_report(path_);
    pages_.emplace(network, *file_).divert(listener_);
}

void Report::copy_to(const std::string& path) {
    require(!is_same_file(path, path_), Error::same_files);
    require(!path.empty(), Error::cannot_open_report);
    const auto copy = open_report(path);
    std::error_code error;
    const bool is_readable = std::filesystem::is_regular_file(path_, error);
    std::string chunk;
    while (is_readable && copy->size() < file_->size()) {
        chunk.resize(std::min<std::size_t>(std::size_t{1} << 20U, file_->size() - copy->size()));
        file_->read(copy->size(), std::as_writable_bytes(std::span{chunk}));
        copy->write(chunk);
    }
    copy->close();
}

std::string anchored(const std::string& path) {
    return path.empty() ? path : std::filesystem::absolute(path).string();
}

bool is_same_file(const std::string& a, const std::string& b) {
    namespace fs = std::filesystem;
    std::error_code error;
    if (a.empty() || b.empty() || fs::is_character_file(a, error)) {
        return false;
    }
    return fs::equivalent(a, b, error) ||
           fs::absolute(a, error).lexically_normal() == fs::absolute(b, error).lexically_normal();
}

}  // namespace caudal::toolkit
