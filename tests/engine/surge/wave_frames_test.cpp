#include "engine/surge/replay/wave_frames.hpp"

#include "tests/engine/surge/surge_case.hpp"

namespace caudal::surge {
namespace {

WaveFrames frames_of_event(SurgeCase& transient) {
    const EventResult& event = transient.run().events.at(0);
    return replay_wave(transient.network, transient.options, transient.summary, event.node,
                       event.path);
}

}  // namespace

TEST_CASE("the frames show Joukowsky's front as it travels up the main and back") {
    SurgeCase transient{pipeline, slam(1.9)};
    const WaveFrames frames = frames_of_event(transient);
    REQUIRE(frames.points.size() == 101);
    REQUIRE(frames.times.size() > 50);
    CHECK(frames.points.front().node == Index{0});
    CHECK(frames.points.back().chainage == 1000.0);
    double worst = 0.0;
    for (std::size_t at = 0; at < frames.heads.size(); ++at) {
        const double front = 1000.0 * (1.0 - std::abs(1.0 - frames.times[at / 101]));
        const double chainage = frames.points[at % 101].chainage;
        if (std::abs(chainage - front) > 25.0) {
            const double exact = 100.0 + (chainage < front ? joukowsky : 0.0);
            worst = std::max(worst, std::abs(frames.heads[at] - exact));
        }
    }
    CHECK(worst < 0.01 * joukowsky);
}

TEST_CASE("the frames of a long run on a fine grid are bounded, and reach its extremes") {
    SurgeCase transient{
        "[JUNCTIONS]\nJ 0 150\nK 30\n[RESERVOIRS]\nR 60\n[PIPES]\nP R K 700 500 120\n"
        "Q J K 300 400 120",
        "duration = '60 s'\ntime_step = '4.5 ms'\ndefaults.wave_speed = '1000 m/s'\n"
        "pipe.P.profile = [['333 m', '45 m']]\n"
        "event = {outlet = 'J', opening = [[0, 1], [50, 1], [50.5, 0]]}"};
    const WaveFrames frames = frames_of_event(transient);
    const std::size_t count = frames.points.size();
    CHECK(count <= WaveFrames::most_points);
    CHECK(frames.times.size() <= WaveFrames::most_times);
    CHECK(frames.times.back() == near(60.0, 1e-4));
    CHECK(std::ranges::is_sorted(frames.points, {}, &RoutePoint::chainage));
    Envelope pressure = Envelope::from(30.0);
    double outside = 0.0;
    for (std::size_t at = 0; at < frames.heads.size(); ++at) {
        const PipeStation& station = frames.points[at % count].station;
        const double head = frames.heads[at];
        pressure.include(head - station.elevation, 0.0);
        outside = std::max({outside, head - station.head.max.value, station.head.min.value - head});
    }
    CHECK(outside < 1e-3);
    CHECK(pressure.max.value ==
          near(transient.summary.highest.value_or(PressurePeak{}).pressure, 1e-4));
    CHECK(pressure.min.value ==
          near(transient.summary.lowest.value_or(PressurePeak{}).pressure, 1e-3));
}

}  // namespace caudal::surge
