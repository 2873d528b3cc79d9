#pragma once

#include <memory>

#include "engine/surge/element.hpp"
#include "engine/surge/joint.hpp"

namespace caudal::surge {

/// A device at a joint. Its flow is into it, and its law is the head at the joint.
class Protection : public Element {
public:
    /// What its result and its history show.
    [[nodiscard]] virtual double reading() const = 0;
    [[nodiscard]] virtual Measure measure() const { return Measure::volume; }
};

/// A device in the steady state of its joint, taking in `inflow`. Throws `Refusal` if it cannot
/// stand at rest there.
std::unique_ptr<Protection> make_protection(const Network& network, const Device& device,
                                            const Joint& joint, double inflow,
                                            const Medium& medium);

}  // namespace caudal::surge
