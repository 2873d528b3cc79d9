#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace caudal {

/// A new, empty folder that is removed with the object.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
    void write(std::string_view name, std::string_view contents) const;
    [[nodiscard]] std::string read(std::string_view name) const;
    /// The names in the folder, hidden ones too, in order and with a space between.
    [[nodiscard]] std::string names() const;

private:
    std::filesystem::path path_;
};

}  // namespace caudal
