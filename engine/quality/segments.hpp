#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace caudal {

/// A stretch of water of one quality.
struct Segment {
    double volume = 0.0;  ///< m3
    double quality = 0.0;
};

/// Water gathered from several segments.
struct Parcel {
    double volume = 0.0;  ///< m3
    double mass = 0.0;    ///< Quality times m3.

    void add(Parcel other) {
        volume += other.volume;
        mass += other.mass;
    }
    void add(Segment segment) { add(Parcel{segment.volume, segment.volume * segment.quality}); }
    /// The same water, with its quality raised.
    [[nodiscard]] Parcel raised_by(double quality) const {
        return {volume, mass + quality * volume};
    }
    [[nodiscard]] double quality_or(double fallback) const {
        return volume > 0.0 ? mass / volume : fallback;
    }
};

/// The water in a pipe or tank, in the order in which it entered.
///
/// Most pipes hold one segment, so the newest is kept in place and only the rest, end to end, on
/// the heap.
class SegmentQueue {
public:
    SegmentQueue() = default;
    /// From oldest to newest.
    explicit SegmentQueue(std::span<const Segment> segments);

    [[nodiscard]] bool empty() const { return newest_.volume == 0.0 && !has_older(); }
    [[nodiscard]] std::size_t size() const { return empty() ? 0 : older_.size() - first_ + 1; }
    /// In an empty queue, these have the quality of the last water to leave.
    [[nodiscard]] const Segment& oldest() const { return has_older() ? older_[first_] : newest_; }
    [[nodiscard]] const Segment& newest() const { return newest_; }
    [[nodiscard]] Parcel total() const;

    /// From oldest to newest. An empty queue has one segment of no volume.
    template <class Visit>
    void for_each(Visit visit) {
        for (Segment& segment : std::span{older_}.subspan(first_)) {
            visit(segment);
        }
        visit(newest_);
    }
    template <class Visit>
    void for_each(Visit visit) const {
        for (const Segment& segment : std::span{older_}.subspan(first_)) {
            visit(segment);
        }
        visit(newest_);
    }

    /// Adds water, which joins the newest segment if their qualities are within the tolerance.
    void add(Segment water, double tolerance) {
        if (joins(water, tolerance)) {
            blend(water);
            newest_.volume += water.volume;
        } else {
            append(water);
        }
    }

    /// Takes up to `volume` from one end.
    Parcel take_oldest(double volume) {
        Parcel taken;
        while (has_older() && older_[first_].volume <= volume) {
            volume -= older_[first_].volume;
            taken.add(older_[first_++]);
        }
        taken.add(split(has_older() ? older_[first_] : newest_, volume));
        return taken;
    }
    Parcel take_newest(double volume);

    /// Adds water, and takes the same volume from the other end.
    Parcel displace(Segment water, double tolerance) {
        if (!has_older() && joins(water, tolerance)) {
            blend(water);
            return {water.volume, water.volume * newest_.quality};
        }
        add(water, tolerance);
        return take_oldest(water.volume);
    }

    void reverse();

    /// Merges neighbours, other than the newest, that together hold less than a share of the whole.
    void merge_slivers(double share);

private:
    [[nodiscard]] bool has_older() const { return older_.begin() + first_ != older_.end(); }
    [[nodiscard]] bool joins(Segment water, double tolerance) const {
        return std::abs(water.quality - newest_.quality) < tolerance || newest_.volume == 0.0;
    }
    void blend(Segment water) {
        const double share = newest_.volume / (newest_.volume + water.volume);
        newest_.quality = water.quality + share * (newest_.quality - water.quality);
    }
    static Segment split(Segment& segment, double volume) {
        const double part = volume < segment.volume ? volume : segment.volume;
        segment.volume -= part;
        return {part, segment.quality};
    }
    void append(Segment water) {
        if (older_.size() == older_.capacity()) {
            make_room();
        }
        older_.push_back(newest_);
        newest_ = water;
    }
    void make_room();

    Segment newest_;
    std::vector<Segment> older_;
    std::ptrdiff_t first_ = 0;  ///< Those before it have left.
};

}  // namespace caudal
