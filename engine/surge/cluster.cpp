#include "engine/surge/cluster.hpp"

#include <map>
#include <utility>

#include "solvers/disjoint_sets.hpp"
#include "solvers/roots.hpp"

namespace caudal::surge {
namespace {

constexpr double head_tolerance = 1e-7;  // m
constexpr double least_gradient = 1e-5;  // s/m2; a pump's may be negative.
/// KINSOL's Jacobian is dense.
constexpr std::size_t max_kinsol_size = 500;

}  // namespace

Cluster::Cluster(std::span<Element* const> elements, std::span<Joint> joints, const Medium& medium)
    : medium_{medium}, direction_(elements.size()) {
    std::map<Index, Index> place_of;
    const auto place = [&](Index joint) {
        const auto [found, is_new] = place_of.emplace(joint, count_of(places_));
        if (is_new) {
            places_.push_back({&joints[joint]});
        }
        return found->second;
    };
    for (Element* element : elements) {
        members_.push_back({element, place(element->from), place(element->to)});
    }
    if (members_.size() > 1) {
        couple();
    }
}

void Cluster::couple() {
    std::vector<std::vector<Index>> met(places_.size());
    SymmetricSystem::Pattern pattern;
    for (Index member = 0; member < members_.size(); ++member) {
        for (const Index place : {members_[member].from, members_[member].to}) {
            if (places_[place].joint->is_fixed) {
                continue;
            }
            for (const Index other : met[place]) {
                const bool alike = (members_[member].to == place) == (members_[other].to == place);
                couplings_.push_back({member, other, place, alike ? 1.0 : -1.0});
                pattern.emplace_back(member, other);
            }
            met[place].push_back(member);
        }
    }
    jacobian_.emplace(count_of(members_), pattern);
}

void Cluster::evaluate() {
    for (JointUnknown& place : places_) {
        place.inflow = 0.0;
    }
    for (const Member& member : members_) {
        places_[member.from].inflow -= member.flow;
        places_[member.to].inflow += member.flow;
    }
    for (JointUnknown& place : places_) {
        place.response = place.joint->respond(place.inflow, medium_);
    }
    for (Member& member : members_) {
        const Element& element = *member.element;
        const Response& from = places_[member.from].response;
        const Response& to = places_[member.to].response;
        const HeadLoss law = element.low < element.high ? element.law(member.flow) : HeadLoss{};
        member.residual = law.loss - (from.head - to.head);
        // The last factor keeps a loop of lossless valves from making the Jacobian singular.
        member.gradient = std::max(law.gradient, least_gradient) +
                          (from.impedance + to.impedance) * (1.0 + 1e-13);
    }
}

bool Cluster::is_balanced() {
    bool balanced = true;
    for (Member& member : members_) {
        member.is_held = (member.flow <= member.element->low && member.residual >= 0.0) ||
                         (member.flow >= member.element->high && member.residual <= 0.0);
        // A joint with no pipe is so stiff that the last bits of a flow show in its head.
        const double rounding = 1e-14 * std::abs(member.flow) * member.gradient;
        balanced &= member.is_held || std::abs(member.residual) <= head_tolerance + rounding;
    }
    return balanced;
}

/// Newton's step for the members that are free. One that it would push past its bound is held too.
bool Cluster::find_direction() {
    if (!jacobian_) {
        direction_[0] = -members_[0].residual / members_[0].gradient;
        return std::isfinite(direction_[0]);
    }
    for (bool again = true; std::exchange(again, false);) {
        for (std::size_t index = 0; index < members_.size(); ++index) {
            jacobian_->diagonal[index] = members_[index].gradient;
            direction_[index] = members_[index].is_held ? 0.0 : -members_[index].residual;
        }
        for (std::size_t index = 0; index < couplings_.size(); ++index) {
            const auto [first, second, place, sign] = couplings_[index];
            const bool is_free = !members_[first].is_held && !members_[second].is_held;
            jacobian_->off_diagonal[index] = is_free ? sign * places_[place].response.impedance : 0;
        }
        if (!jacobian_->solve(direction_)) {
            return false;
        }
        for (std::size_t index = 0; index < members_.size(); ++index) {
            Member& member = members_[index];
            if (!member.is_held &&
                ((direction_[index] < 0.0 && member.flow <= member.element->low) ||
                 (direction_[index] > 0.0 && member.flow >= member.element->high))) {
                member.is_held = again = true;
            }
        }
    }
    return true;
}

/// Goes the whole step, or as far as the first bound, unless the potential's slope there has turned
/// uphill by more than `slack` of its first value.
void Cluster::search(double slack) {
    double length = 1.0;
    double first_slope = 0.0;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        Member& member = members_[index];
        const double step = direction_[index];
        member.origin = member.flow;
        first_slope += member.residual * step;
        if (step != 0.0) {
            const double bound = step > 0.0 ? member.element->high : member.element->low;
            length = std::min(length, (1.0 + 1e-12) * (bound - member.flow) / step);
        }
    }
    const auto slope_at = [&](double share) {
        for (std::size_t index = 0; index < members_.size(); ++index) {
            Member& member = members_[index];
            member.flow = std::clamp(member.origin + share * direction_[index], member.element->low,
                                     member.element->high);
        }
        evaluate();
        double slope = 0.0;
        for (std::size_t index = 0; index < members_.size(); ++index) {
            slope += members_[index].residual * direction_[index];
        }
        return slope;
    };
    const double tolerance = slack * std::abs(first_slope);
    if (const double slope = slope_at(length); slope > tolerance) {
        slope_at(root_between(slope_at, 0.0, first_slope, length, slope, tolerance));
    }
}

bool Cluster::solve_by_newton(int max_trials) {
    evaluate();
    for (int trial = 0; !is_balanced(); ++trial) {
        if (trial == max_trials || !find_direction()) {
            return false;
        }
        search(trial < 4 ? 0.5 : 0.01);
    }
    return true;
}

/// Beyond a bound an unknown no longer moves its flow, but stands for the head that the bound
/// holds.
bool Cluster::solve_by_kinsol() {
    std::vector<double> unknowns;
    std::vector<double> stiffness;
    double typical = 1e-3;
    for (const Member& member : members_) {
        stiffness.push_back(member.gradient);
        unknowns.push_back(member.flow - (member.is_held ? member.residual / member.gradient : 0));
        typical = std::max(typical, std::abs(member.flow));
    }
    const Residuals residuals = [&](std::span<const double> x, std::span<double> residual) {
        for (std::size_t index = 0; index < x.size(); ++index) {
            const Element& element = *members_[index].element;
            members_[index].flow = std::clamp(x[index], element.low, element.high);
        }
        evaluate();
        for (std::size_t index = 0; index < x.size(); ++index) {
            const Member& member = members_[index];
            residual[index] = member.residual + stiffness[index] * (x[index] - member.flow);
        }
    };
    if (members_.size() > max_kinsol_size ||
        !find_root(residuals, unknowns, typical, 1e3 * head_tolerance)) {
        return false;
    }
    residuals(unknowns, direction_);
    return true;
}

double Cluster::choking_shortfall(const Member& member, const Choke& choke) const {
    return choke.shortfall(member.flow,
                           places_[member.flow > 0.0 ? member.from : member.to].response.head);
}

bool Cluster::hold_to_choke(Member& member, Choke& choke, int max_trials) {
    Element& element = *member.element;
    element.low = member.low;
    element.high = member.high;
    bool is_solved = !choke.holds_flow || solve(max_trials);
    const double free_flow = member.flow;
    const double shortfall = choking_shortfall(member, choke);
    choke.holds_flow = shortfall > 0.0;
    const auto shortfall_at = [&](double flow) {
        (free_flow > 0.0 ? element.high : element.low) = member.flow = flow;
        is_solved = solve(max_trials) && is_solved;
        return choke.shortfall(flow,
                               places_[free_flow > 0.0 ? member.from : member.to].response.head);
    };
    if (choke.holds_flow) {
        shortfall_at(root_between(shortfall_at, 0.0, shortfall_at(0.0), free_flow, shortfall,
                                  head_tolerance));
    }
    return is_solved;
}

/// Each valve in turn, until none disturbs another.
bool Cluster::apply_chokes(int max_trials) {
    for (int pass = 0; pass < 100; ++pass) {
        bool has_moved = false;
        for (Member& member : members_) {
            std::optional<Choke>& choke = member.element->choke;
            if (!choke) {
                continue;
            }
            const double shortfall = choking_shortfall(member, *choke);
            if ((choke->holds_flow ? std::abs(shortfall) : shortfall) > 1e2 * head_tolerance) {
                has_moved = true;
                if (!hold_to_choke(member, *choke, max_trials)) {
                    return false;
                }
            }
        }
        if (!has_moved) {
            return true;
        }
    }
    return false;
}

bool Cluster::advance(double time, int max_trials) {
    const double per_second = 1.0 / medium_.time_step;
    for (const JointUnknown& place : places_) {
        if (!place.joint->is_fixed) {
            place.joint->begin(per_second);
        }
    }
    for (Member& member : members_) {
        Element& element = *member.element;
        element.prepare(time);
        member.low = element.low;
        member.high = element.high;
        member.flow = std::clamp(element.flow, element.low, element.high);
    }
    // Each trial can bring one more element to its bound.
    const int extra_trials = max_trials > 0 ? static_cast<int>(members_.size()) : 0;
    if (!solve(max_trials + extra_trials) || !apply_chokes(max_trials + extra_trials)) {
        return false;
    }
    for (const Member& member : members_) {
        member.element->accept(time, member.flow, places_[member.from].response.head,
                               places_[member.to].response.head);
        member.element->flow = member.flow;
    }
    for (const JointUnknown& place : places_) {
        if (!place.joint->is_fixed) {
            place.joint->accept(place.response, time);
        }
    }
    return true;
}

std::vector<Cluster> clusters_of(std::span<Element* const> elements, std::span<Joint> joints,
                                 const Medium& medium) {
    DisjointSets sets{count_of(elements)};
    std::vector<std::optional<Index>> first_at(joints.size());
    for (Index index = 0; index < elements.size(); ++index) {
        for (const Index joint : {elements[index]->from, elements[index]->to}) {
            if (!joints[joint].is_fixed) {
                first_at[joint] = first_at[joint].value_or(index);
                sets.join(first_at[joint].value_or(index), index);
            }
        }
    }
    std::map<Index, std::vector<Element*>> groups;
    for (Index index = 0; index < elements.size(); ++index) {
        groups[sets.find(index)].push_back(elements[index]);
    }
    std::vector<Cluster> clusters;
    clusters.reserve(groups.size());
    for (const auto& [first, group] : groups) {
        clusters.emplace_back(group, joints, medium);
    }
    return clusters;
}

}  // namespace caudal::surge
