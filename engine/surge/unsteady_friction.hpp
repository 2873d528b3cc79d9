#pragma once

#include <array>
#include <vector>

#include "engine/surge/grid.hpp"

namespace caudal::surge {

/// The wall shear that past accelerations leave, by Vardy and Brown's weight for smooth pipes:
///
///     J = 16 nu / (g D^2 A) (dQ/dt * W),   W(tau) = exp(-B tau) / (2 sqrt(pi tau))
///
/// Here * is convolution, tau = 4 nu t / D^2, and B follows from the steady Reynolds number. W is
/// written as a sum of exponentials, so each step needs only the sums of the step before.
class UnsteadyFriction {
public:
    UnsteadyFriction(const Network& network, const Grid& grid, double time_step);

    /// Sets the section's `unsteady_loss`, once for each step.
    void update(Grid& grid, GridSection section);

private:
    static constexpr std::size_t terms = 10;
    using Terms = std::array<double, terms>;

    struct Kernel {
        Terms decay{};  ///< In one step.
        Terms gain{};   ///< m of head for a change of 1 m3/s.
    };

    std::vector<Kernel> kernels_;  ///< By pipe.
    std::vector<Terms> sums_;      ///< By point.
    std::vector<double> last_flow_;
};

}  // namespace caudal::surge
