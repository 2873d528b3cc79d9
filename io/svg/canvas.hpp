#pragma once

#include <pugixml.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/svg/chart.hpp"

// What the figures share. Only this folder may include it.

namespace caudal::svg {

inline constexpr double figure_width = 960.0;

/// An element, with setters that can be chained.
class Shape {
public:
    explicit Shape(pugi::xml_node node) : node_{node} {}

    Shape add(const char* name) { return Shape{node_.append_child(name)}; }
    Shape set(const char* name, std::string_view value);
    Shape set(const char* name, double value);
    /// Users' text is safe here.
    Shape write(std::string_view words);

    Shape text(Point at, std::string_view words, const char* anchor = "start");
    Shape path(std::string_view data, std::string_view stroke, double width);
    Shape box(Point corner, Point size, std::string_view fill);

private:
    pugi::xml_node node_;
};

class Canvas {
public:
    explicit Canvas(std::string_view title);

    Shape root() { return Shape{document_.first_child()}; }
    [[nodiscard]] std::string finish(double height);

private:
    pugi::xml_document document_;
};

/// Appends "M x y" or "L x y".
void step_to(std::string& path, char command, Point to);
std::string line_through(std::span<const Point> points);

/// 1, 2 or 5 times a power of ten, and no less than `least`.
double round_step(double least);
/// With the decimals that the step needs, and thin spaces between thousands.
std::string tick_text(double value, double step);

/// At most this many characters, with an ellipsis if it is cut.
std::string shortened(std::string_view utf8, std::size_t characters);
/// Roughly, in the figures' type.
double text_width(std::string_view utf8);

}  // namespace caudal::svg
