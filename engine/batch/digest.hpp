#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace caudal::batch {

/// 64 well-mixed bits that stand for all that was added, in order. They are the same on every
/// machine, so they serve both as a stored name and as a random number.
class Digest {
public:
    /// With the mixing function of Steele, Lea and Flood's SplitMix.
    Digest& add(std::uint64_t word) {
        bits_ = (bits_ ^ word) + 0x9e3779b97f4a7c15;
        bits_ = (bits_ ^ (bits_ >> 30U)) * 0xbf58476d1ce4e5b9;
        bits_ = (bits_ ^ (bits_ >> 27U)) * 0x94d049bb133111eb;
        bits_ ^= bits_ >> 31U;
        return *this;
    }
    Digest& add_number(double number) { return add(std::bit_cast<std::uint64_t>(number)); }
    Digest& add_text(std::string_view text) {
        for (const char c : text) {
            add(static_cast<unsigned char>(c));
        }
        return add(text.size());
    }

    [[nodiscard]] std::uint64_t bits() const { return bits_; }

    /// Moves on, and gives a uniform draw from above 0 to below 1.
    double next_uniform() { return (static_cast<double>(add(0).bits_ >> 12U) + 0.5) * 0x1p-52; }

private:
    std::uint64_t bits_ = 0;
};

}  // namespace caudal::batch
