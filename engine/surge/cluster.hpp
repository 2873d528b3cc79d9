#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/surge/element.hpp"
#include "engine/surge/joint.hpp"
#include "solvers/symmetric_system.hpp"

namespace caudal::surge {

/// Elements that share joints, and so must be solved together, in whatever topology.
///
/// The unknowns are the elements' flows. Each joint answers with its head, so what remains is
///
///     r = law(Q) - (H_from - H_to) = 0    for each element within its bounds.
///
/// These residuals are the gradient of one potential. Newton's method with a search along each
/// step goes downhill on it, through the kinks that cavities and check valves make.
///
/// A choked valve's flow depends on the head upstream alone, which no potential describes. So its
/// flow is bounded, and the bound is moved until the solution within it meets the choked law.
class Cluster {
public:
    /// The joints must outlive it and stay in place.
    Cluster(std::span<Element* const> elements, std::span<Joint> joints, const Medium& medium);

    /// Advances the elements, and their joints, which must have their pipes' characteristics.
    /// A joint of fixed head may belong to other clusters too, and is only read.
    /// KINSOL takes over after `max_trials`. False if that fails too.
    bool advance(double time, int max_trials = 60);

    [[nodiscard]] const Element& first() const { return *members_.front().element; }

private:
    struct Member {
        Element* element = nullptr;
        Index from = 0;  ///< Among `places_`.
        Index to = 0;
        double flow = 0.0;
        double residual = 0.0;
        double gradient = 0.0;  ///< Of the residual, by its own flow.
        double origin = 0.0;    ///< The flow from which Newton's step starts.
        bool is_held = false;   ///< At a bound.
        double low = 0.0;       ///< The element's bounds, before any choking.
        double high = 0.0;
    };

    struct JointUnknown {
        Joint* joint = nullptr;
        double inflow = 0.0;
        Response response = {};
    };

    /// Two members that meet at a place.
    struct Coupling {
        Index first = 0;
        Index second = 0;
        Index place = 0;
        double sign = 1.0;
    };

    void couple();
    void evaluate();
    bool is_balanced();
    bool find_direction();
    void search(double slack);
    bool solve_by_newton(int max_trials);
    bool solve_by_kinsol();
    bool solve(int max_trials) { return solve_by_newton(max_trials) || solve_by_kinsol(); }
    [[nodiscard]] double choking_shortfall(const Member& member, const Choke& choke) const;
    bool hold_to_choke(Member& member, Choke& choke, int max_trials);
    bool apply_chokes(int max_trials);

    Medium medium_;
    std::vector<Member> members_;
    std::vector<JointUnknown> places_;
    std::vector<Coupling> couplings_;
    std::vector<double> direction_;
    std::optional<SymmetricSystem> jacobian_;  ///< None for a single element.
};

/// Parts elements into clusters. A joint of fixed head joins none together.
std::vector<Cluster> clusters_of(std::span<Element* const> elements, std::span<Joint> joints,
                                 const Medium& medium);

}  // namespace caudal::surge
