#include "io/text/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

namespace caudal {

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
    const auto close = [](std::FILE* open) { std::fclose(open); };
    const std::unique_ptr<std::FILE, decltype(close)> file{std::fopen(path.c_str(), "rb")};
    if (!file) {
        throw std::runtime_error{std::generic_category().message(errno)};
    }
    const auto check_size = [&](std::size_t size) {
        if (size > max_bytes) {
            throw std::runtime_error{fmt::format("it is over the limit of {} bytes", max_bytes)};
        }
    };
    std::string bytes;
    std::error_code has_no_size;
    if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
        check_size(size);
        bytes.reserve(size);
    }
    std::array<char, 65536> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        check_size(bytes.size() + count);
        bytes.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0) {
        throw std::runtime_error{std::generic_category().message(errno)};
    }
    return bytes;
}

std::string_view take_line(std::string_view& text) {
    const auto* end =
        std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line{text.begin(), end};
    text.remove_prefix(line.size());
    // CR CR LF is one ending: a CR LF that was translated twice.
    const std::size_t ending = text.starts_with("\r\n") ? 2 : (text.starts_with("\r\r\n") ? 3 : 1);
    text.remove_prefix(std::min(ending, text.size()));
    return line;
}

}  // namespace caudal
