#pragma once

#include <memory>
#include <vector>

#include "engine/hydraulics/hydraulic_model.hpp"
#include "engine/hydraulics/step.hpp"

namespace caudal {

class RuleVerdicts;

/// Evaluates a network's rules and carries out their actions.
class RuleBook {
public:
    explicit RuleBook(const HydraulicModel& model);
    ~RuleBook();

    /// Must follow any edit to the network's rules.
    void take_up_rules();

    /// Judges the `span` seconds that end in `seen`, in which consumers asked for `system_demand`,
    /// and acts on `state`. Returns whether any link changed, and adds each change to `taken`.
    /// `tanks_alone` promises that the last call changed no link, and that only the time and the
    /// water in tanks have moved since.
    bool apply(const State& seen, State& state, Seconds span, double system_demand,
               std::vector<RuleAction>& taken, bool tanks_alone = false);

private:
    struct Choice {
        Index rule = 0;
        const Action* action = nullptr;
    };

    void choose_actions();

    const HydraulicModel& model_;
    Units units_;
    std::unique_ptr<RuleVerdicts> verdicts_;  ///< Made when first needed.
    std::vector<Choice> choices_;             ///< One for each link that some rule acts on.
    std::vector<Index> choice_of_;            ///< By link: its place while `choices_` is made.
};

}  // namespace caudal
