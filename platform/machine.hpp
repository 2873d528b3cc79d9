#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

// What the system tells of the machine, and lends from it.

namespace caudal::platform {

/// The cores that this process may use.
int core_count();

/// Whether a thread can be started. In a browser, none can.
bool has_threads();

/// The bytes of memory in the machine, or in the container if it has fewer.
std::size_t memory_size();

/// A hint that a block is large and will be read all over.
void prefer_huge_pages(void* block, std::size_t size);

unsigned long process_id();

/// The local time, as "Thu Dec 24 21:39:22 2026".
std::string date_and_time();

/// A shared library that is loaded at run time, and stays so until the process ends.
class SharedLibrary {
public:
    /// A bare name is sought where the system seeks libraries, and never in the current folder.
    explicit SharedLibrary(const std::filesystem::path& file);

    /// The file's name on this system: "libcholmod.so.3" for "cholmod" and 3.
    static std::string file_name(std::string_view name, int major_version);

    [[nodiscard]] bool is_loaded() const { return handle_ != nullptr; }

    /// Null if the library or the function is missing.
    template <class Function>
    [[nodiscard]] Function* function(const char* name) const {
        return is_loaded() ? reinterpret_cast<Function*>(address_of(name)) : nullptr;
    }

private:
    [[nodiscard]] void* address_of(const char* name) const;

    void* handle_;
};

}  // namespace caudal::platform
