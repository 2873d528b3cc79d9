#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/hydraulics/link_equations.hpp"
#include "solvers/anderson.hpp"

// The tanks' part of a trial.
//
// A tank's net inflow Q may not take it past a limit within a second. So at the top,
//
//     Q <= room / 1 s,     throttle >= 0,     throttle (room / 1 s - Q) = 0,
//
// where the links that bring water in see the tank's head plus the throttle, as through a float
// valve, and the others see its head alone. The bottom is the mirror image.
//
// The throttle is an unknown of the linear system: it is the head of the tank's vertex, at which
// only the throttled links meet. What they must carry depends on the flow in the others, which
// would make the system unsymmetric. That flow is guessed instead, and the system is solved again
// until the guess is right.

namespace caudal {

/// An implicit stage of the adaptive scheme. Each level is that of the volume V = base + span Q.
struct ImplicitStage {
    std::span<const double> base;  ///< m3, by tank. Empty for a solution at the levels as they are.
    double span = 0.0;             ///< s
};

class TankEquations {
public:
    enum class Regime : std::uint8_t {
        free,       ///< No throttle.
        shut,       ///< At a limit, with the links closed that would take it further.
        throttled,  ///< Q is at its bound.
        saturated,  ///< The throttle is at its cap, and still fixed flows overrule it.
        curtailing  ///< No throttle: wells are cut back to keep Q within its bound.
    };

    struct Condition {
        Regime regime = Regime::free;
        bool at_top = true;  ///< Which bound it is held to, unless it is free.
        double least = 0.0;  ///< m3/s, of Q.
        double most = 0.0;
        double cap = 0.0;   ///< m, of the throttle.
        double head = 0.0;  ///< m, of the water.
        double inflow = 0.0;
        /// The net inflow through the links that are not throttled, or the wells' supply.
        double guess = 0.0;
        std::vector<Index> wells;
        double least_supply = 0.0;  ///< m3/s, of the wells.

        [[nodiscard]] double bound() const { return at_top ? most : least; }
        [[nodiscard]] bool has_throttle() const {
            return regime == Regime::throttled || regime == Regime::saturated;
        }
    };

    /// All must outlive it. It works on the state in place.
    TankEquations(const HydraulicModel& model, State& state, LinkEquations& links,
                  ReducedSystem& system);

    /// Starts on a new instant, with the regimes that the state shows. In a stage, only the tanks
    /// that the state shows at a limit are bounded.
    void begin(const ImplicitStage& stage);
    /// Forgets the throttles and regimes that the trials have found.
    void restart();
    /// Takes up the links that have opened since the last trial.
    void begin_trial();
    /// Adds the tanks, and the reservoirs among them, to the linear system.
    void add_to_system();
    /// Call after each linear solution, or a failed one. Returns whether another is needed.
    bool take_solution(bool is_solved);
    /// Call if anything else changes the linear system within a trial.
    void start_over();
    /// Whether the last trial kept every tank within its bounds, or its throttle at the cap.
    [[nodiscard]] bool settled() const { return is_settled_; }
    /// Trims one link of each bounded tank by what round-off has left beyond the bound.
    void trim_flows();

    /// Whether a shut tank at one of the link's ends lets no water through it this way.
    [[nodiscard]] bool shuts_out(Index link, double flow) const;
    /// The same, or whether its head drop is too small for a throttle.
    [[nodiscard]] bool refuses(Index link, double flow) const;

    /// Whether the node is a tank that throttles this open link.
    [[nodiscard]] bool is_throttled_at(Index link, Index node) const {
        const Condition* end = condition_at(node);
        return end != nullptr && end->has_throttle() && would_throttle(link, node);
    }

    /// By the model's tanks.
    [[nodiscard]] const Condition& condition(Index tank) const { return conditions_[tank]; }
    /// The net inflow at the state's flows, in m3/s, and the part that no throttle would hold back.
    [[nodiscard]] double inflow(Index tank) const;
    [[nodiscard]] double unthrottled_inflow(Index tank) const;

    /// For a regime with no throttle, or `throttled`.
    void set_regime(Index tank, Regime regime, bool at_top);
    /// If the tank cannot take even the wells' `least_supply`, it goes back to throttling. Any
    /// other tank gives these wells up.
    void curtail(Index tank, std::vector<Index> wells, double least_supply);
    /// Whether the tank has wells that give less than they offer.
    [[nodiscard]] bool holds_back_wells(Index tank) const;
    /// Bounds a tank that the state's flows would take past a limit within a second, and returns
    /// whether that is new. Until then it has no bound there, which a wild trial could break.
    bool bound_if_landing(Index tank);
    /// Lets a saturated throttle go as far as it must.
    void lift_cap(Index tank);

private:
    /// The way in which a link at a throttled tank is taken to run.
    struct Way {
        bool is_forward = true;
        bool was_closed = false;
    };

    /// A link's tangent, while it is kept from a throttled tank's vertex.
    struct Detached {
        Index link = 0;
        double conductance = 0.0;
        double offset = 0.0;
    };

    [[nodiscard]] Index node_of(Index tank) const { return model_.tanks[tank].node; }
    [[nodiscard]] const Condition* condition_at(Index node) const;
    [[nodiscard]] bool would_throttle(Index link, Index node) const;
    template <class Flow>
    [[nodiscard]] double net_inflow(Index tank, bool counts_throttled, Flow flow_in) const;
    [[nodiscard]] double flow_noise(Index tank) const;

    void choose_regime(Index tank);
    void set_throttle(Index tank, double throttle);
    void add_storage(Index tank);
    void detach_unthrottled_links(Index tank);
    bool take_throttles();
    bool take_bounds();
    bool improve_guesses();
    [[nodiscard]] double supply_to(Index tank) const;
    [[nodiscard]] double offered_to(Index tank) const;
    void share_supply(Index tank, double supply);

    const HydraulicModel& model_;
    State& state_;
    LinkEquations& links_;
    ReducedSystem& system_;
    ImplicitStage stage_;
    std::vector<Condition> conditions_;
    std::vector<Way> ways_;  ///< By link.
    std::vector<Detached> detached_;
    std::vector<double> given_heads_;  ///< By reservoir and tank, during a linear solution.
    AndersonMixer mixer_;
    bool holds_ = false;
    int solutions_ = 0;  ///< In this trial.
    bool is_settled_ = true;
};

}  // namespace caudal
