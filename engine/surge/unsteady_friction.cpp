#include "engine/surge/unsteady_friction.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace caudal::surge {

/// W = 1 / (2 pi) times the integral of exp(-(s + B) tau) / sqrt(s) over s. Each term stands for
/// one band of s, from rates far below B to those that die within a step.
UnsteadyFriction::UnsteadyFriction(const Network& network, const Grid& grid, double time_step)
    : sums_(grid.flow.size()), last_flow_(grid.flow.begin(), grid.flow.end()) {
    const double viscosity = network.hydraulics.viscosity;
    for (const GridPipe& pipe : grid.pipes) {
        const double bore = network.links[pipe.link].diameter();
        const double reynolds =
            std::max(std::abs(pipe.flow) * bore / (circle_area(bore) * viscosity), 2000.0);
        const double fading =
            std::pow(reynolds, std::log10(15.29 / std::pow(reynolds, 0.0567))) / 12.86;
        const double step = 4.0 * viscosity * time_step / (bore * bore);
        const double slowest = std::sqrt(0.1 * fading);
        const double fastest = std::max(std::sqrt(100.0 / step), 10.0 * slowest);
        const double ratio = std::pow(fastest / slowest, 1.0 / (terms - 1));
        Kernel& kernel = kernels_.emplace_back();
        double lower = 0.0;  // The bands' edges are roots of s.
        double upper = slowest;
        for (std::size_t term = 0; term < terms; ++term) {
            const double rate = (term == 0 ? upper * upper / 3.0 : lower * upper) + fading;
            const double weight = (upper - lower) / std::numbers::pi;
            kernel.decay.at(term) = std::exp(-rate * step);
            // 16 nu dx / (g D^2 A) is 4 B step, and the flow changes evenly through the step.
            kernel.gain.at(term) = 4.0 * pipe.impedance * weight * -std::expm1(-rate * step) / rate;
            lower = upper;
            upper *= ratio;
        }
    }
}

void UnsteadyFriction::update(Grid& grid, GridSection section) {
    for (std::size_t index = section.begin; index < section.end; ++index) {
        const Kernel& kernel = kernels_[index];
        for (std::size_t at = grid.pipes[index].first; at <= grid.pipes[index].last(); ++at) {
            const double flow = 0.5 * (grid.flow[at] + grid.inflow[at]);
            const double change = flow - std::exchange(last_flow_[at], flow);
            double unsteady_loss = 0.0;
            for (std::size_t term = 0; term < terms; ++term) {
                double& sum = sums_[at][term];
                // The offset keeps a dying sum from the slow arithmetic of subnormal numbers.
                sum = sum * kernel.decay[term] + kernel.gain[term] * change + 1e-200;
                unsteady_loss += sum;
            }
            grid.unsteady_loss[at] = unsteady_loss;
        }
    }
}

}  // namespace caudal::surge
