#pragma once

#include <array>
#include <cstddef>
#include <numbers>

namespace caudal {

/// What `power` needs to raise numbers to one exponent p, between -1 and 1. With x = m 2^e and m
/// from 1 to 2, x^p is a polynomial in m times an entry of a table. The compiler works both out, so
/// they are the same on every system.
template <std::size_t Terms>
struct FixedPower {
    constexpr explicit FixedPower(double exponent) {
        fit_mantissa(exponent);
        constexpr int span = 32;
        std::array<double, span> fine{};
        for (int e = 0; e < span; ++e) {
            fine[e] = two_to_the(exponent * e);
        }
        for (int first = 0; first < 2048; first += span) {
            const double coarse = two_to_the(exponent * (first - 1023));
            for (int e = 0; e < span; ++e) {
                of_scale[first + e] = coarse * fine[e];
            }
        }
    }

    std::array<double, Terms> of_mantissa{};  ///< m^p, in powers of t = 2 m - 3.
    std::array<double, 2048> of_scale{};      ///< 2^(e p), by the exponent bits of x.

private:
    static constexpr double two_to_the(double x) {
        double whole = 1.0;
        while (x > 0.5 || x < -0.5) {
            whole *= x > 0.0 ? 2.0 : 0.5;
            x -= x > 0.0 ? 1.0 : -1.0;
        }
        double series = 1.0;
        for (int term = 16; term > 0; --term) {
            series = 1.0 + series * x * std::numbers::ln2 / term;
        }
        return whole * series;
    }

    /// The binomial series of (1 + t / 3)^p, shortened by Lanczos's economisation: each term too
    /// many is taken out as a multiple of the Chebyshev polynomial of its degree.
    constexpr void fit_mantissa(double exponent) {
        constexpr int length = 36;
        std::array<double, length> series{1.0};
        double at_one = 1.0;  // Its value where m = 1.
        for (int k = 1; k < length; ++k) {
            series[k] = series[k - 1] * (exponent - k + 1) / (3 * k);
            at_one += k % 2 == 0 ? series[k] : -series[k];
        }
        for (int degree = length - 1; degree >= static_cast<int>(Terms); --degree) {
            double term = series[degree];
            for (int k = degree; k >= 2; k -= 2) {
                term = term * k * (k - 1) / ((k - 2) * (k - 2) - degree * degree);
                series[k - 2] -= term;
            }
        }
        for (std::size_t k = 0; k < Terms; ++k) {
            of_mantissa[k] = series[k] / at_one;
        }
    }
};

}  // namespace caudal
