// Included once for each instruction set, in Highway's manner.
#if defined(CAUDAL_VECTOR_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CAUDAL_VECTOR_MATH_INL
#undef CAUDAL_VECTOR_MATH_INL
#else
#define CAUDAL_VECTOR_MATH_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace caudal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The natural logarithm of a positive, normal x.
template <class D, class V>
HWY_INLINE V logarithm(D d, V x) {
    return hn::Log(d, x);
}

/// x^exponent for a positive, normal x and result.
template <class D, class V>
HWY_INLINE V power(D d, V x, double exponent) {
    return hn::Exp(d, hn::Set(d, exponent) * hn::Log(d, x));
}

}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
