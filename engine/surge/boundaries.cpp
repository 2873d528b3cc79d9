#include "engine/surge/boundaries.hpp"

#include <algorithm>

namespace caudal::surge {
namespace {

constexpr std::size_t joints_in_batch = 128;

}  // namespace

Boundaries::Boundaries(std::span<Element* const> elements, std::span<Joint> joints,
                       const Medium& medium)
    : medium_{medium},
      clusters_{clusters_of(elements, joints, medium)},
      has_failed_(clusters_.size()) {
    std::vector<bool> in_cluster(joints.size());
    for (const Element* element : elements) {
        in_cluster[element->from] = in_cluster[element->to] = true;
    }
    for (std::size_t index = 0; index < joints.size(); ++index) {
        if (joints[index].is_fixed) {
            fixed_joints_.push_back(&joints[index]);
        } else if (!in_cluster[index]) {
            lone_joints_.push_back(&joints[index]);
        }
    }
}

void Boundaries::advance_lone_joints(std::size_t batch, double time) const {
    const double per_second = 1.0 / medium_.time_step;
    const std::span rest = std::span{lone_joints_}.subspan(batch * joints_in_batch);
    for (Joint* joint : rest.first(std::min(rest.size(), joints_in_batch))) {
        joint->begin(per_second);
        joint->accept(joint->respond(0.0, medium_), time);
    }
}

const Cluster* Boundaries::advance(double time, Crew& crew) {
    for (const Joint* joint : fixed_joints_) {
        joint->answer_pipes();
    }
    const std::size_t batches = (lone_joints_.size() + joints_in_batch - 1) / joints_in_batch;
    crew.for_each(batches + clusters_.size(), [&](std::size_t item) {
        if (item < batches) {
            advance_lone_joints(item, time);
        } else if (!clusters_[item - batches].advance(time)) {
            has_failed_[item - batches] = 1;
        }
    });
    const auto failed = std::ranges::find(has_failed_, 1);
    return failed != has_failed_.end() ? &clusters_[failed - has_failed_.begin()] : nullptr;
}

}  // namespace caudal::surge
