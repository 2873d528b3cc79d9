// The friction laws, on vectors. Included once for each instruction set, in Highway's manner.
#if defined(CAUDAL_CONDUIT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CAUDAL_CONDUIT_INL
#undef CAUDAL_CONDUIT_INL
#else
#define CAUDAL_CONDUIT_INL
#endif

#include <numbers>

#include "engine/hydraulics/conduit.hpp"
#include "solvers/vector_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace caudal::HWY_NAMESPACE {

/// `Conduit`, one in each lane.
template <class D>
struct Conduits {
    hn::Vec<D> resistance;
    hn::Vec<D> minor_loss;
    hn::Vec<D> min_resistance;
    hn::Vec<D> relative_roughness;
    hn::Vec<D> reynolds_per_flow;
};

/// `HeadLoss`, one in each lane.
template <class D>
struct HeadLosses {
    hn::Vec<D> loss;
    hn::Vec<D> gradient;
};

/// A function of flow or Reynolds number x, with its elasticity d ln(value) / d ln(x).
template <class D>
struct Factor {
    hn::Vec<D> value;
    hn::Vec<D> elasticity;
};

inline constexpr double laminar_limit = 2000.0;    // Reynolds number
inline constexpr double turbulent_limit = 4000.0;  // Reynolds number

// Each has the terms that it needs to be true to 1e-13.
inline constexpr FixedPower<18> swamee_jain_power{-0.9};
template <FrictionFormula Formula>
inline constexpr FixedPower<14> flow_power{flow_exponent(Formula) - 1.0};

/// Swamee and Jain: 1 / sqrt(f) = -2 log10(e / 3.7 D + 5.74 / Re^0.9), or Colebrook and White:
/// 1 / sqrt(f) = -2 log10(e / 3.7 D + 2.51 / (Re sqrt(f))), by Newton's method from the first.
template <FrictionFormula Formula, class D, class V>
HWY_INLINE Factor<D> turbulent_friction(D d, V reynolds, V relative_roughness) {
    const V one = hn::Set(d, 1.0);
    const V minus_two_over_ln10 = hn::Set(d, -2.0 / std::numbers::ln10);
    const V wall = relative_roughness * hn::Set(d, 1.0 / 3.7);
    const V viscous = hn::Set(d, 5.74) * power(d, reynolds, swamee_jain_power);
    V x = minus_two_over_ln10 * logarithm(d, wall + viscous);  // 1 / sqrt(f)
    if constexpr (Formula == FrictionFormula::darcy_weisbach) {
        const V inverse = one / (x * (wall + viscous));  // One division serves both.
        const V root = inverse * (wall + viscous);
        return {root * root, hn::Set(d, -3.6 / std::numbers::ln10) * viscous * inverse};
    } else {
        const V viscous_per_x = hn::Set(d, 2.51) / reynolds;
        V feedback = hn::Zero(d);  // The right-hand side's derivative by x.
        for (int iteration = 0; iteration < 3; ++iteration) {
            const V sum = hn::MulAdd(viscous_per_x, x, wall);
            feedback = minus_two_over_ln10 * viscous_per_x / sum;
            x = x + (minus_two_over_ln10 * logarithm(d, sum) - x) / (one - feedback);
        }
        return {one / (x * x), (feedback + feedback) / (one - feedback)};
    }
}

/// Darcy's f. Between the laminar 64 / Re and the turbulent law lies the cubic that meets both in
/// value and slope.
template <FrictionFormula Formula, class D, class V>
HWY_INLINE Factor<D> darcy_friction(D d, V reynolds, V relative_roughness) {
    const V limit = hn::Set(d, turbulent_limit);
    const auto turbulent =
        turbulent_friction<Formula>(d, hn::Max(reynolds, limit), relative_roughness);

    const V one = hn::Set(d, 1.0);
    const V t = hn::MulSub(reynolds, hn::Set(d, 1.0 / laminar_limit), one);
    const V start = hn::Set(d, 64.0 / laminar_limit);  // Its slope by t is -start.
    const V rise = turbulent.value - start;
    const V end_slope = hn::Set(d, 0.5) * turbulent.elasticity * turbulent.value;
    const V cubic = end_slope - start - rise - rise;
    const V square = rise + start - cubic;
    const V blend = hn::MulAdd(hn::MulSub(hn::MulAdd(cubic, t, square), t, start), t, start);
    const V slope = hn::MulSub(hn::MulAdd(hn::Set(d, 3.0) * cubic, t, square + square), t, start);

    const auto is_laminar = t <= hn::Zero(d);
    const auto is_turbulent = reynolds >= limit;
    // One division serves both: the laminar f, or the blend's elasticity.
    const V quotient = hn::IfThenElse(is_laminar, hn::Set(d, 64.0), slope * (t + one)) /
                       hn::IfThenElse(is_laminar, reynolds, blend);
    return {
        hn::IfThenElse(is_turbulent, turbulent.value, hn::IfThenElse(is_laminar, quotient, blend)),
        hn::IfThenElse(is_turbulent, turbulent.elasticity,
                       hn::IfThenElse(is_laminar, hn::Neg(one), quotient))};
}

/// F in the law of `Conduit`, at a positive flow.
template <FrictionFormula Formula, class D, class V>
HWY_INLINE Factor<D> flow_factor(D d, const Conduits<D>& conduits, V flow) {
    if constexpr (uses_wall_roughness(Formula)) {
        const auto friction = darcy_friction<Formula>(d, flow * conduits.reynolds_per_flow,
                                                      conduits.relative_roughness);
        return {friction.value * flow, friction.elasticity + hn::Set(d, 1.0)};
    } else if constexpr (Formula == FrictionFormula::chezy_manning) {
        return {flow, hn::Set(d, 1.0)};
    } else {
        constexpr double exponent = flow_exponent(Formula) - 1.0;
        return {power(d, flow, flow_power<Formula>), hn::Set(d, exponent)};
    }
}

template <FrictionFormula Formula, class D, class V>
HWY_INLINE HeadLosses<D> conduit_law(D d, const Conduits<D>& conduits, V flow) {
    const V magnitude = hn::Max(hn::Abs(flow), hn::Set(d, 1e-30));  // Zero has no logarithm.
    const auto factor = flow_factor<Formula>(d, conduits, magnitude);
    const V friction = conduits.resistance * factor.value;
    const V minor = conduits.minor_loss * magnitude;
    const V secant = hn::Max(friction, conduits.min_resistance) + minor;
    const V curvature =
        hn::IfThenElseZero(friction > conduits.min_resistance, friction * factor.elasticity);
    return {secant * flow, secant + minor + curvature};
}

}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
