#include "engine/quality/coefficients.hpp"

#include <cmath>

namespace caudal {

double held_volume(const Link& link) {
    const Pipe* pipe = link.pipe();
    return pipe != nullptr && !pipe->check_valve ? pipe->length * circle_area(pipe->diameter) : 0.0;
}

double wall_coefficient(const Network& network, const Pipe& pipe) {
    const Reactions& reactions = network.quality.reactions;
    const double correlation = reactions.roughness_correlation;
    if (pipe.wall_coefficient || correlation == 0.0) {
        return pipe.wall_coefficient.value_or(reactions.wall_coefficient);
    }
    const FrictionFormula formula = network.hydraulics.friction;
    if (pipe.roughness <= 0.0) {
        return 0.0;
    }
    if (uses_wall_roughness(formula)) {
        // The ratio is of the numbers as written: in US units, of millifeet to inches.
        const Units units = network.units();
        const double ratio =
            units.wall_roughness.from_si(pipe.roughness) / units.diameter.from_si(pipe.diameter);
        return ratio != 1.0 ? correlation / std::abs(std::log(ratio)) : 0.0;
    }
    return formula == FrictionFormula::hazen_williams ? correlation / pipe.roughness
                                                      : correlation * pipe.roughness;
}

}  // namespace caudal
