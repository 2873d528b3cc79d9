#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/model/diagnostic.hpp"
#include "io/rpt/pages.hpp"

namespace caudal::toolkit {

/// A project's report file. Unlike the program's, it is written in place, since callers read it and
/// add to it while the project is open.
class Report {
public:
    using Listener = std::function<void(std::string_view)>;

    /// An empty path stands for the standard output.
    Report(const std::string& path, const Network& network, Listener listener);

    Report(const Report&) = delete;
    Report& operator=(const Report&) = delete;
    /// For a caller that never closes its project.
    ~Report();

    [[nodiscard]] rpt::Pages& pages() { return pages_.value(); }
    [[nodiscard]] files::OutputFile& file() { return *file_; }
    [[nodiscard]] const std::string& path() const { return path_; }

    void write(std::span<const Diagnostic> diagnostics);
    void divert(Listener listener);
    /// Starts the file again. References to the pages stay good.
    void clear(const Network& network);
    void copy_to(const std::string& path);

private:
    std::string path_;
    Listener listener_;
    std::unique_ptr<files::OutputFile> file_;
    std::optional<rpt::Pages> pages_;
};

/// A path that keeps its meaning when the caller changes folder. An empty one stays empty.
std::string anchored(const std::string& path);

/// Whether two paths that are not empty lead to one file.
bool is_same_file(const std::string& a, const std::string& b);

}  // namespace caudal::toolkit
