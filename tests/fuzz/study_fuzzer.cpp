#include <cstddef>
#include <cstdint>
#include <string>

#include "io/inp/reader.hpp"
#include "io/study/batch.hpp"
#include "io/study/surge.hpp"

/// Any bytes give options or diagnostics, for a model with one element of each main kind.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace caudal;
    static const Network network =
        inp::read_text(
            "[RESERVOIRS]\nSump 0\n[TANKS]\nOutfall 20 1 0 2 5 0\n[JUNCTIONS]\nInlet 0\n"
            "Discharge 0\nCrest 9 1\n[PIPES]\nMain1 Discharge Crest 250 200 140\n"
            "Main2 Crest Outfall 250 200 140\n[VALVES]\nV1 Sump Inlet 200 TCV 1\n[PUMPS]\n"
            "Pump1 Inlet Discharge HEAD c\n[CURVES]\nc 30 30\n[TAGS]\nLINK Main1 main\n",
            "model.inp")
            .network.value();
    const std::string bytes{reinterpret_cast<const char*>(data), size};
    study::Study study{bytes, "fuzz.toml", network};
    if (study.is_open()) {
        study::read_surge_selection(study, study::read_surge_options(study));
        study::read_batch(study, [&](const std::string&) -> const std::string& { return bytes; });
    }
    return 0;
}
