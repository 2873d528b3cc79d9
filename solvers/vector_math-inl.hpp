// Included once for each instruction set, in Highway's manner.
#if defined(CAUDAL_VECTOR_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CAUDAL_VECTOR_MATH_INL
#undef CAUDAL_VECTOR_MATH_INL
#else
#define CAUDAL_VECTOR_MATH_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#include "solvers/fixed_power.hpp"

HWY_BEFORE_NAMESPACE();
namespace caudal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Highway's functions serve every argument to the last bit. These serve positive, normal ones to
// within 1e-13, and sooner, since they have no special values to mind.

inline constexpr std::array log_series{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7, 2.0 / 9,
                                       2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17};

/// The sum of terms[k] x^k for k from `First`, over x^First. Estrin's scheme halves it at each
/// level, so that its multiplications overlap.
template <std::size_t First = 0, std::size_t Count = 0, class D, class V, std::size_t Size>
HWY_INLINE V polynomial(D d, V x, const std::array<double, Size>& terms) {
    constexpr std::size_t count = Count == 0 ? Size : Count;
    if constexpr (count == 1) {
        return hn::Set(d, terms[First]);
    } else {
        constexpr std::size_t half = std::bit_ceil(count) / 2;
        V scale = x;
        for (std::size_t exponent = 1; exponent < half; exponent *= 2) {
            scale = scale * scale;
        }
        return hn::MulAdd(polynomial<First + half, count - half>(d, x, terms), scale,
                          polynomial<First, half>(d, x, terms));
    }
}

/// The natural logarithm. With x = m 2^e and m near 1, it is e ln 2 + 2 atanh((m - 1) / (m + 1)).
template <class D, class V>
HWY_INLINE V logarithm(D d, V x) {
    const hn::RebindToUnsigned<D> du;
    constexpr std::uint64_t one = 0x3FF0000000000000;
    constexpr std::uint64_t root_half = 0x3FE6A09E667F3BCD;
    const auto biased = hn::ShiftRight<52>(hn::BitCast(du, x) + hn::Set(du, one - root_half));
    const V m = hn::BitCast(d, hn::BitCast(du, x) - hn::ShiftLeft<52>(biased) + hn::Set(du, one));
    // An integer laid into the low bits of 2^52 becomes a double.
    const V e = hn::BitCast(d, hn::Or(biased, hn::BitCast(du, hn::Set(d, 0x1p52)))) -
                hn::Set(d, 0x1p52 + 1023.0);
    const V s = (m - hn::Set(d, 1.0)) / (m + hn::Set(d, 1.0));
    const V z = s * s;
    const V series = polynomial(d, z, log_series);
    return hn::MulAdd(s, series, e * hn::Set(d, std::numbers::ln2));
}

/// x to the exponent of `fixed`.
template <class D, class V, std::size_t Terms>
HWY_INLINE V power(D d, V x, const FixedPower<Terms>& fixed) {
    const hn::RebindToUnsigned<D> du;
    const auto bits = hn::BitCast(du, x);
    const auto fraction = hn::And(bits, hn::Set(du, 0x000FFFFFFFFFFFFF));
    const V twice_mantissa = hn::Or(hn::BitCast(d, fraction), hn::Set(d, 2.0));
    // Plain loads beat a gather instruction, on some processors by far.
    constexpr std::size_t lanes = hn::MaxLanes(D{});
    std::array<std::uint64_t, lanes> words;
    std::array<double, lanes> scales;
    hn::StoreU(bits, du, words.data());
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        scales[lane] = fixed.of_scale[(words[lane] << 1U) >> 53U];  // Not a number may have a sign.
    }
    return polynomial(d, twice_mantissa - hn::Set(d, 3.0), fixed.of_mantissa) *
           hn::LoadU(d, scales.data());
}

}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
