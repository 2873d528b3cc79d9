#include "engine/quality/segments.hpp"

#include <algorithm>

namespace caudal {

SegmentQueue::SegmentQueue(std::span<const Segment> segments) {
    if (!segments.empty()) {
        newest_ = segments.back();
        older_.assign(segments.begin(), segments.end() - 1);
    }
}

Parcel SegmentQueue::total() const {
    Parcel sum;
    for_each([&sum](const Segment& segment) { sum.add(segment); });
    return sum;
}

Parcel SegmentQueue::take_newest(double volume) {
    Parcel taken;
    while (has_older() && newest_.volume <= volume) {
        volume -= newest_.volume;
        taken.add(newest_);
        newest_ = older_.back();
        older_.pop_back();
    }
    taken.add(split(newest_, volume));
    return taken;
}

void SegmentQueue::reverse() {
    if (has_older()) {
        std::swap(newest_, older_[first_]);
        std::reverse(older_.begin() + first_ + 1, older_.end());
    }
}

void SegmentQueue::merge_slivers(double share) {
    if (!has_older()) {
        return;
    }
    const double sliver = share * total().volume;
    auto kept = older_.begin() + first_;
    for (auto next = kept + 1; next != older_.end(); ++next) {
        if (kept->volume + next->volume < sliver) {
            Parcel both;
            both.add(*kept);
            both.add(*next);
            *kept = {both.volume, both.quality_or(kept->quality)};
        } else {
            *++kept = *next;
        }
    }
    older_.erase(kept + 1, older_.end());
}

/// Drops the segments that have left, and leaves room for as many again as remain, so that each is
/// moved once on average.
void SegmentQueue::make_room() {
    constexpr std::size_t least_room = 4;
    older_.erase(older_.begin(), older_.begin() + first_);
    first_ = 0;
    if (older_.capacity() < older_.size() + older_.size() / 2 + 1) {
        older_.reserve(std::max(2 * older_.size(), least_room));
    }
}

}  // namespace caudal
