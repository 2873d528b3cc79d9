#pragma once

#include <cstdint>
#include <string_view>

namespace caudal {

enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

/// The widest vector instructions that this processor has, capped by the environment variable
/// CAUDAL_SIMD ("avx2" or "baseline").
///
/// Highway's own detection lives in its shared library, which takes 5 ms to load: longer than a
/// small model's whole run. Its headers alone are used.
InstructionSet instruction_set();

std::string_view name_of(InstructionSet set);

}  // namespace caudal

/// The best version of a function that Highway has compiled for each target.
#if defined(__x86_64__)
#define CAUDAL_BEST_VERSION(function)                                             \
    (instruction_set() == InstructionSet::avx512 && (HWY_TARGETS & HWY_AVX3) != 0 \
         ? HWY_CHOOSE_AVX3(function)                                              \
     : instruction_set() >= InstructionSet::avx2 && (HWY_TARGETS & HWY_AVX2) != 0 \
         ? HWY_CHOOSE_AVX2(function)                                              \
         : &HWY_STATIC_DISPATCH(function))
#else
#define CAUDAL_BEST_VERSION(function) (&HWY_STATIC_DISPATCH(function))
#endif
