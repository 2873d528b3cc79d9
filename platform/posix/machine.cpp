#include "platform/machine.hpp"

#include <dlfcn.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <fstream>
#include <thread>

namespace caudal::platform {

int core_count() {
#ifdef __linux__
    // A container or a cluster's queue often grants fewer cores than the machine has.
    if (cpu_set_t granted; sched_getaffinity(0, sizeof granted, &granted) == 0) {
        return CPU_COUNT(&granted);
    }
#endif
    return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

bool has_threads() {
#ifdef __EMSCRIPTEN__
    return false;
#else
    return true;
#endif
}

std::size_t memory_size() {
    auto bytes = static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES)) *
                 static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    if (std::size_t limit = 0; std::ifstream{"/sys/fs/cgroup/memory.max"} >> limit) {
        bytes = std::min(bytes, limit);
    }
    return bytes;
}

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t size) {
#ifdef __linux__
    const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(block) % page;
    if (size > skipped) {
        ::madvise(static_cast<char*>(block) + skipped, size - skipped, MADV_HUGEPAGE);
    }
#endif
}

unsigned long process_id() {
    return ::getpid();
}

std::string date_and_time() {
    const std::time_t now = std::time(nullptr);
    std::array<char, 64> buffer{};
    const std::string text = ::ctime_r(&now, buffer.data()) != nullptr ? buffer.data() : "";
    return text.substr(0, text.find('\n'));
}

SharedLibrary::SharedLibrary(const std::filesystem::path& file)
    : handle_{::dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL)} {}

std::string SharedLibrary::file_name(std::string_view name, int major_version) {
    const std::string stem = std::string{"lib"}.append(name);
#ifdef __APPLE__
    return stem + '.' + std::to_string(major_version) + ".dylib";
#else
    return stem + ".so." + std::to_string(major_version);
#endif
}

void* SharedLibrary::address_of(const char* name) const {
    return ::dlsym(handle_, name);
}

}  // namespace caudal::platform
