#include "platform/machine.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <ctime>

#include "platform/windows/system.hpp"

namespace caudal::platform {

int core_count() {
    DWORD_PTR granted = 0;
    DWORD_PTR all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &granted, &all);
    // The mask is empty if the process spans several groups of 64.
    return granted != 0 ? std::popcount(granted)
                        : std::max<int>(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS), 1);
}

bool has_threads() {
    return true;
}

std::size_t memory_size() {
    MEMORYSTATUSEX memory{};
    memory.dwLength = sizeof memory;
    require(GlobalMemoryStatusEx(&memory) != 0);
    return memory.ullTotalPhys;
}

void prefer_huge_pages(void* /*block*/, std::size_t /*size*/) {
    // Windows grants them only to accounts with a special privilege.
}

unsigned long process_id() {
    return GetCurrentProcessId();
}

std::string date_and_time() {
    const std::time_t now = std::time(nullptr);
    std::array<char, 64> buffer{};
    const std::string text = ctime_s(buffer.data(), buffer.size(), &now) == 0 ? buffer.data() : "";
    return text.substr(0, text.find('\n'));
}

SharedLibrary::SharedLibrary(const std::filesystem::path& file)
    : handle_{LoadLibraryExW((file.has_parent_path() ? absolute(file) : file).c_str(), nullptr,
                             LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)} {}

std::string SharedLibrary::file_name(std::string_view name, int major_version) {
    return std::string{"lib"}.append(name) + '-' + std::to_string(major_version) + ".dll";
}

void* SharedLibrary::address_of(const char* name) const {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
}

}  // namespace caudal::platform
