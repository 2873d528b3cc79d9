#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "io/inp/reader.hpp"
#include "io/inp/writer.hpp"

namespace {

void require(bool holds, const char* property) {
    if (!holds) {
        std::fprintf(stderr, "broken: %s\n", property);
        std::abort();
    }
}

}  // namespace

/// Any bytes give a model or an error, and a model can be written and read again.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace caudal;
    inp::ReadResult read = inp::read_text({reinterpret_cast<const char*>(data), size}, "fuzz.inp");
    require(read.network.has_value() != has_errors(read.diagnostics), "a model or an error");
    if (!read.network) {
        return 0;
    }
    const std::string written = inp::write_text(*read.network);
    const inp::ReadResult again =
        inp::read_text(written, "written.inp", {.encoding = read.network->annotations.encoding});
    require(again.network && inp::write_text(*again.network) == written,
            "writing again changes nothing");
    inp::restrict_to_epanet(*read.network);
    return 0;
}
