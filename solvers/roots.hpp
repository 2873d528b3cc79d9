#pragma once

#include <cmath>
#include <functional>
#include <span>

namespace caudal {

/// Where a continuous f crosses zero between a and b, to within `tolerance` in f, by false position
/// with the Illinois rule and a bisection at every third trial. If f has one sign at both, gives
/// the end at which it is smaller.
template <class Function>
double root_between(Function f, double a, double at_a, double b, double at_b, double tolerance) {
    if ((at_a > 0.0) == (at_b > 0.0) || at_a == 0.0) {
        return std::abs(at_a) < std::abs(at_b) ? a : b;
    }
    for (int trial = 1; trial <= 200 && std::abs(at_b) > tolerance; ++trial) {
        const double middle = a + 0.5 * (b - a);
        if (middle == a || middle == b) {
            break;
        }
        const double x = trial % 3 == 0 ? middle : b - at_b * (b - a) / (at_b - at_a);
        const double at_x = f(x);
        if ((at_x > 0.0) == (at_b > 0.0)) {
            at_a *= 0.5;
        } else {
            a = b;
            at_a = at_b;
        }
        b = x;
        at_b = at_x;
    }
    return b;
}

template <class Function>
double root_between(Function f, double a, double b, double tolerance) {
    return root_between(f, a, f(a), b, f(b), tolerance);
}

using Residuals = std::function<void(std::span<const double> x, std::span<double> residual)>;

/// Moves x to where no residual exceeds `tolerance`, by KINSOL's Newton method with a line search
/// and a dense Jacobian from differences. `typical` is the size of an ordinary x. False if it
/// fails.
bool find_root(const Residuals& residuals, std::span<double> x, double typical, double tolerance);

}  // namespace caudal
