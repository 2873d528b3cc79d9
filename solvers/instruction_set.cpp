#include "solvers/instruction_set.hpp"

#include <algorithm>
#include <cstdlib>

namespace caudal {
namespace {

InstructionSet supported() {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2")) {
        const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
        return wide ? InstructionSet::avx512 : InstructionSet::avx2;
    }
#endif
    return InstructionSet::baseline;
}

InstructionSet allowed() {
    const char* const variable = std::getenv("CAUDAL_SIMD");
    const std::string_view cap = variable != nullptr ? variable : "";
    if (cap == "baseline") {
        return InstructionSet::baseline;
    }
    return cap == "avx2" ? InstructionSet::avx2 : InstructionSet::avx512;
}

}  // namespace

InstructionSet instruction_set() {
    static const InstructionSet set = std::min(supported(), allowed());
    return set;
}

std::string_view name_of(InstructionSet set) {
    switch (set) {
    case InstructionSet::avx512: return "AVX-512";
    case InstructionSet::avx2: return "AVX2";
    case InstructionSet::baseline: break;
    }
    return "baseline";
}

}  // namespace caudal
