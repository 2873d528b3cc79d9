#pragma once

#include <array>
#include <cstddef>

namespace caudal {

/// Folds `term(0)` to `term(count - 1)` into zero, in several independent chains that the compiler
/// can put in vectors. One chain would wait for each result in turn.
template <class Term, class Combine>
double reduce_over(std::size_t count, Term term, Combine combine) {
    constexpr std::size_t chains = 8;
    std::array<double, chains> partial{};
    std::size_t at = 0;
    for (; at + chains <= count; at += chains) {
#pragma omp simd
        for (std::size_t chain = 0; chain < chains; ++chain) {
            partial[chain] = combine(partial[chain], term(at + chain));
        }
    }
    double result = 0.0;
    for (; at < count; ++at) {
        result = combine(result, term(at));
    }
    for (const double value : partial) {
        result = combine(result, value);
    }
    return result;
}

template <class Term>
double sum_over(std::size_t count, Term term) {
    return reduce_over(count, term, [](double a, double b) { return a + b; });
}

/// The greatest term, or zero if none is positive.
template <class Term>
double max_over(std::size_t count, Term term) {
    return reduce_over(count, term, [](double a, double b) { return a > b ? a : b; });
}

}  // namespace caudal
