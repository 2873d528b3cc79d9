#include "solvers/quadratic.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>

namespace caudal {

QuadraticFit fit_quadratic(std::span<const Point> points) {
    // Scaling x to at most 1 keeps the three columns of like size.
    double scale = 0.0;
    for (const Point& point : points) {
        scale = std::max(scale, std::abs(point.x));
    }
    const auto rows = static_cast<Eigen::Index>(points.size());
    Eigen::MatrixX3d powers(rows, 3);
    Eigen::VectorXd values(rows);
    Eigen::Index row = 0;
    for (const Point& point : points) {
        const double x = point.x / scale;
        powers.row(row) << x * x, x, 1.0;
        values(row++) = point.y;
    }
    Eigen::Vector3d terms = powers.householderQr().solve(values);
    const Eigen::VectorXd errors = powers.lazyProduct(terms) - values;

    // A term that is only round-off is zero: its sign would otherwise decide the curve's shape.
    const double round_off = 1e-12 * values.cwiseAbs().maxCoeff();
    terms = (terms.array().abs() > round_off).select(terms, 0.0);
    return {{terms(0) / (scale * scale), terms(1) / scale, terms(2)},
            errors.norm() / std::sqrt(static_cast<double>(rows)),
            errors.cwiseAbs().maxCoeff()};
}

}  // namespace caudal
