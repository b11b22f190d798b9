#include "support/curve_families.h"

#include "fcl_curves/curves.h"
#include "support/curve_draws.h"
#include "support/exact_curves.h"
#include "support/own_circle.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;
using Vectors = std::vector<Vector3d>;

struct Drawn {
  std::shared_ptr<const Curve> curve;
  Path path;
  std::vector<double> landmarks = {};
};

Drawn bezier(Draw& draw) {
  Vectors points = draw.points(draw.degree() + 1);
  if (draw.oneIn(8)) {  // A cusp at t = 1/2.
    const Vector3d a = draw.vector();
    const Vector3d b = draw.vector();
    points = {draw.offset, draw.offset + a + b, draw.offset + b, draw.offset + a};
  }
  const std::vector<Exact> powers = toPowers(exact(points));
  return {
      std::make_shared<Bezier>(points), [=](const Real& t) { return horner(powers, t); }, {0.5}};
}

template <bool kRational>
Drawn spline(Draw& draw) {
  const int degree = std::max(draw.degree(), draw.jumpsAreClear() ? 0 : 1);
  const int count = degree + draw.integer(1, degree > 10 ? 3 : 12);
  const Vectors points = draw.points(count);
  const std::vector<double> knots = draw.knots(degree, count);
  const double decades = kRational ? draw.oneOf({0.0, 0.3, 0.3, 1.0, 2.0}) : 0;
  std::vector<double> weights(count);
  for (double& weight : weights) weight = std::pow(10, draw.uniform(-decades, decades));
  std::vector<double> breaks = {knots[degree]};
  std::vector<Path> pieces;
  for (int span = degree; span < count; ++span) {
    if (knots[span] == knots[span + 1]) continue;
    breaks.push_back(knots[span + 1]);
    pieces.push_back(splinePiece(degree, exact(points), knots, weights, span));
  }
  return {kRational ? makeNurbs(degree, points, knots, weights)
                    : std::make_shared<BSpline>(degree, points, knots),
          onOwnClocks(breaks, pieces, 1e-30 * draw.scale), breaks};
}

Drawn piecewisePolynomial(Draw& draw) {
  const int degree = draw.degree();
  const std::vector<double> breaks = draw.times(draw.integer(2, degree > 9 ? 3 : 10));
  std::vector<PolynomialPiece> pieces;
  std::vector<Path> paths;
  std::vector<double> ends = {breaks[0]};
  long double elapsed = 0;
  Vector3d start = draw.offset;
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    PolynomialPiece piece{std::max(breaks[i + 1] - breaks[i], degree > 9 ? 0.2 : 0), {start}};
    const int own_degree = draw.oneIn(4) ? draw.integer(0, degree) : degree;
    for (int k = 1; k <= own_degree; ++k) {
      piece.coefficients.emplace_back(draw.vector() / std::pow(piece.duration, k));
    }
    paths.emplace_back([powers = exact(piece.coefficients), duration = piece.duration](
                           const Real& u) { return horner(powers, u * duration); });
    start = rounded(paths.back()(1));
    if (degree <= 9 && draw.oneIn(3)) start.y() += draw.gap();
    ends.push_back(static_cast<double>(breaks[0] + (elapsed += piece.duration)));
    pieces.push_back(piece);
  }
  return {makePiecewisePolynomial(pieces, breaks[0]), onOwnClocks(ends, paths, draw.gap() / 2),
          ends};
}

// Order 0 is a polyline, 1 a cubic and 2 a quintic Hermite spline.
template <int kOrder>
Drawn waypoints(Draw& draw) {
  const std::vector<double> times = draw.times(draw.oneIn(20) ? 1 : draw.integer(2, 40));
  const double rate = times.size() > 1 ? 1 / (times[1] - times[0]) : 1;
  std::vector<Vectors> data = {draw.points(times.size())};
  std::vector<std::vector<Exact>> exact_data = {exact(data[0])};
  for (int order = 1; order <= kOrder; ++order) {
    for (Vector3d& value : data.emplace_back(times.size())) {
      value = (draw.oneIn(4) ? 0 : std::pow(rate, order)) * draw.vector();
    }
    exact_data.push_back(exact(data.back()));
  }
  return {kOrder == 0   ? makePolyline(data[0], times)
          : kOrder == 1 ? makeCubicHermiteSpline(data[0], data[1], times)
                        : makeQuinticHermiteSpline(data[0], data[1], data[2], times),
          hermite(times, exact_data), times};
}

Drawn interpolatingSpline(Draw& draw) {
  const std::vector<double> times = draw.times(draw.integer(1, 12));
  const Vectors points = draw.points(times.size());
  if (times.size() == 1 || draw.oneIn(2)) {
    return {makeCubicSpline(points, times), cubicSpline(times, exact(points), {}), times};
  }
  const Vectors ends = {draw.vector() / (times[1] - times[0]), Vector3d::Zero()};
  return {makeCubicSpline(points, times, ends[0], ends[1]),
          cubicSpline(times, exact(points), exact(ends)), times};
}

// On Chebyshev's nodes, which leave out the ends, or on a few even ones.
Drawn lagrangeInterpolant(Draw& draw) {
  const int count = draw.degree() + 1;
  const Interval domain = draw.domain();
  const bool even = count < 8 && draw.oneIn(2);
  std::vector<double> nodes(count);
  for (int i = 0; i < count; ++i) {
    const double place = even ? 1.0 * i / count : (1 - std::cos(M_PI * (i + 0.5) / count)) / 2;
    nodes[i] = domain.lower + place * domain.width();
  }
  const Vectors points = draw.points(count);
  return {makeLagrangeInterpolant(points, nodes, even ? std::nullopt : std::optional(domain)),
          lagrange(nodes, exact(points))};
}

template <bool kLegendre>
Drawn series(Draw& draw) {
  Vectors terms(draw.degree() + 1);
  const double decay = draw.oneOf({1.0, 0.8, 0.3});
  for (std::size_t k = 0; k < terms.size(); ++k) terms[k] = std::pow(decay, k) * draw.vector();
  terms[0] += draw.offset;
  const Interval domain = draw.domain();
  return {(kLegendre ? makeLegendreSeries : makeChebyshevSeries)(terms, domain),
          [domain, coefficients = exact(terms)](const Real& t) {
            const Real x = 2 * (t - domain.lower) / (Real(domain.upper) - domain.lower) - 1;
            return orthogonalSeries(coefficients, kLegendre, x);
          }};
}

template <bool kPlanar>
Drawn pythagorean(Draw& draw) {
  std::vector<Eigen::Quaterniond> spatial(draw.degree() / 2 + 1);
  std::vector<std::complex<double>> planar;
  std::array<std::vector<Real>, 4> parts;
  for (Eigen::Quaterniond& value : spatial) {
    const double size = draw.oneIn(6) ? 0 : std::sqrt(draw.scale);
    std::array<double, 4> q{};
    for (int i = 0; i < 4; ++i) {
      q[i] = kPlanar && (i == 1 || i == 2) ? 0 : draw.uniform(-size, size);
      parts[i].emplace_back(q[i]);
    }
    value = {q[0], q[1], q[2], q[3]};
    planar.emplace_back(q[0], q[3]);
  }
  return {kPlanar ? makePlanarPythagoreanHodograph(draw.offset.head<2>(), planar)
                  : makePythagoreanHodograph(draw.offset, spatial),
          hodograph(exact(draw.offset), parts)};
}

Drawn trigonometric(Draw& draw) {
  const Interval domain = draw.domain();
  std::vector<Harmonic> terms(draw.integer(0, 4));
  for (Harmonic& term : terms) {
    // A fast term is a small ripple.
    const double fast = draw.oneIn(8) ? 1e3 : 1;
    term = {fast * draw.uniform(-15, 15) / domain.width(), draw.vector() / (fast * fast),
            draw.vector() * (draw.oneIn(4) ? 0 : 1 / (fast * fast))};
  }
  const Vector3d velocity = draw.vector() * (draw.oneIn(2) ? 0 : 1 / domain.width());
  const Vector3d center = draw.offset - domain.lower * velocity;
  return {makeTrigonometricCurve(center, terms, domain, velocity), [=](const Real& t) {
            Exact sum = exact(center) + t * exact(velocity);
            for (const Harmonic& term : terms) {
              sum = sum + cos(term.frequency * t) * exact(term.cosine) +
                    sin(term.frequency * t) * exact(term.sine);
            }
            return sum;
          }};
}

Path circle(const Vector3d& center, double radius) {
  return [=](const Real& t) { return exact(center) + Real(radius) * Exact{cos(t), sin(t), 0}; };
}

Drawn circularArc(Draw& draw) {
  const double first = draw.oneIn(5) ? 1e6 : draw.uniform(-7, 7);
  const Interval angles{first, first + draw.oneOf({1e-3, 1.0, 2 * M_PI, 20.0})};
  return {makeCircularArc(draw.offset.head<2>(), draw.scale, angles),
          circle(draw.offset, draw.scale)};
}

Drawn eulerSpiral(Draw& draw) {
  const PlanarPose start{draw.offset.x(), draw.offset.y(), draw.uniform(-7, 7)};
  const double curvature = draw.oneOf({0.0, 1e-9, 1.0, -3.0}) / draw.scale;
  const double sharpness = draw.oneOf({0.0, 1e-12, 0.3, -1.0, 3.0}) / draw.scale / draw.scale;
  const double first = draw.oneOf({0.0, -4.0, 1.1});
  const Interval domain{first * draw.scale, (first + draw.uniform(0.1, 4)) * draw.scale};
  return {makeClothoid(start, curvature, sharpness, domain),
          [=, origin = exact(draw.offset)](const Real& t) {
            return origin + clothoid(start.heading, curvature, sharpness, t);
          }};
}

template <bool kReverses>
Drawn segmentPath(Draw& draw) {
  const PlanarPose start{draw.offset.x(), draw.offset.y(), draw.uniform(-7, 7)};
  const double radius = draw.scale * draw.oneOf({0.3, 1.0, 1.0, 1e6});
  std::vector<PathSegment> segments(kReverses ? 5 : 3);
  std::vector<std::array<double, 2>> turns;
  std::vector<double> joints = {0};
  for (PathSegment& segment : segments) {
    const int side = draw.integer(-1, 1);
    const double size = draw.scale * draw.oneOf({0.0, 1e-17, 1e-9, 1.0, 1.0, 3.0, 6.0});
    segment = {side == 0  ? Steering::kStraight
               : side > 0 ? Steering::kLeft
                          : Steering::kRight,
               draw.uniform(kReverses ? -size : 0, size)};
    turns.push_back({side * radius, segment.length});
    joints.push_back(joints.back() + std::abs(segment.length));
  }
  return {(kReverses ? makeReedsSheppPath : makeDubinsPath)(start, radius, segments),
          [=, origin = exact(draw.offset)](const Real& t) {
            return drive(origin, start.heading, turns, t);
          },
          joints};
}

// One formula serves both sides, so the reference differs in its arithmetic only.
Drawn formula(Draw& draw) {
  const auto shape = [kind = draw.integer(0, 4), k = draw.uniform(0.5, 3), size = draw.scale,
                      at = draw.offset](auto t) {
    std::array<decltype(t), 3> p = {cos(t) + t * sin(t), sin(t) - t * cos(t), 0.0 * t};
    if (kind == 1) p = {1 / (k + t), log(t + k), exp(-k * t) * sin(5 * t)};
    if (kind == 2) p = {pow(t - 1, 2), pow(t - 1, 3), pow(t + k, -2)};           // Nearly a cusp.
    if (kind == 3) p = {t, sqrt(t * (4 - t)), sqrt(t)};                          // Infinite speed.
    if (kind == 4) p = {sqrt(pow(t - 1, 2)), sin(k * t * t) / (1 + t * t), -t};  // A corner.
    for (int i = 0; i < 3; ++i) p[i] = at[i] + size * p[i];
    return p;
  };
  return {makeFormulaCurve(shape, 0, 3),
          [shape](const Real& t) {
            const std::array<Real, 3> p = shape(t);
            return Exact{p[0], p[1], p[2]};
          },
          {1}};
}

template <bool kIntegral>
Drawn ownClass(Draw& draw) {
  return {std::make_shared<OwnCircle<kIntegral>>(draw.offset, draw.scale),
          circle(draw.offset, draw.scale)};
}

Drawn ingredient(Draw& draw) {
  for (;;) {
    Drawn drawn = draw.oneOf({bezier, trigonometric, waypoints<0>, piecewisePolynomial})(draw);
    if (drawn.curve->domain().width() > 0) return drawn;
  }
}

Drawn mapped(const Drawn& drawn, const Eigen::Affine3d& map) {
  return {makeAffineImage(drawn.curve, map),
          [path = drawn.path, map](const Real& t) {
            const Exact p = path(t);
            const auto column = [&](int i) { return exact(map.affine().col(i)); };
            return p.x * column(0) + p.y * column(1) + p.z * column(2) + column(3);
          },
          drawn.landmarks};
}

Drawn affineImage(Draw& draw) {
  Draw unit{draw.random, 1, Vector3d::Zero()};
  Eigen::Affine3d map(Eigen::Translation3d(draw.offset));
  for (int i = 0; i < 3; ++i) map.linear().col(i) = (draw.oneIn(6) ? 0 : 1) * draw.vector();
  const Drawn original = ingredient(unit);
  draw.unix_time = unit.unix_time;
  return mapped(original, map);
}

Drawn subCurve(Draw& draw) {
  Drawn drawn = ingredient(draw);
  const Interval whole = drawn.curve->domain();
  const double lower = draw.uniform(whole.lower, whole.middle());
  drawn.curve =
      makeSubCurve(drawn.curve, {lower, draw.oneIn(10) ? lower : draw.uniform(lower, whole.upper)});
  return drawn;
}

double roundedUp(const Real& value) {
  const auto nearest = static_cast<double>(value);
  return nearest < value ? std::nextafter(nearest, HUGE_VAL) : nearest;
}

Drawn joined(Draw& draw) {
  std::vector<std::shared_ptr<const Curve>> curves;
  std::vector<Path> paths;
  std::vector<double> breaks;
  std::vector<double> arrivals;
  for (int count = draw.integer(2, 5); count > 0; --count) {
    Drawn part = ingredient(draw);
    const Interval own = part.curve->domain();
    if (curves.empty()) {
      breaks = {own.lower};
    } else {
      Vector3d shift = rounded(paths.back()(breaks.back()) - part.path(own.lower));
      if (draw.oneIn(2)) {
        shift.z() += draw.gap();
        arrivals.back() = bridgeStart(breaks[breaks.size() - 2], breaks.back());
      }
      part = mapped(part, Eigen::Affine3d(Eigen::Translation3d(shift)));
    }
    const double delay = roundedUp(Real(breaks.back()) - own.lower);
    breaks.push_back(roundedUp(Real(own.upper) + delay));
    arrivals.push_back(breaks.back());
    curves.push_back(part.curve);
    paths.emplace_back([=, path = part.path](const Real& t) {
      return path(std::clamp<Real>(t - delay, own.lower, own.upper));
    });
  }
  return {makeJoinedCurve(curves),
          [=](const Real& t) {
            const std::size_t i = pieceAt(breaks, t);
            const Real arrival = arrivals[i];
            if (t <= arrival) return paths[i](t);
            return mix(paths[i](arrival), paths[i + 1](breaks[i + 1]),
                       (t - arrival) / (breaks[i + 1] - arrival));
          },
          breaks};
}

template <Drawn (*kDraw)(Draw&), bool kPlanar>
ReferenceCurve generate(std::mt19937_64& random, double scale, const Vector3d& offset) {
  Draw draw{random, scale, {offset.x(), offset.y(), kPlanar ? 0 : offset.z()}};
  Drawn drawn = kDraw(draw);
  const Interval domain = drawn.curve->domain();
  drawn.landmarks.insert(drawn.landmarks.end(), {domain.lower, domain.upper});
  for (double& t : drawn.landmarks) t = std::clamp(t, domain.lower, domain.upper);
  const auto evaluate = [path = drawn.path](double t) {
    const Exact p = path(t);
    return LongVector(static_cast<long double>(p.x), static_cast<long double>(p.y),
                      static_cast<long double>(p.z));
  };
  return {drawn.curve, evaluate, drawn.landmarks, draw.unix_time};
}

template <Drawn (*kDraw)(Draw&), bool kPlanar = false>
CurveFamily family(const char* name) {
  return {name, kPlanar, generate<kDraw, kPlanar>};
}

}  // namespace

const std::array<CurveFamily, kCurveFamilyCount>& curveFamilies() {
  static const std::array families = {family<bezier>("Bezier"),
                                      family<spline<false>>("BSpline"),
                                      family<spline<true>>("Nurbs"),
                                      family<piecewisePolynomial>("PiecewisePolynomial"),
                                      family<waypoints<0>>("Polyline"),
                                      family<waypoints<1>>("CubicHermite"),
                                      family<waypoints<2>>("QuinticHermite"),
                                      family<interpolatingSpline>("CubicSpline"),
                                      family<lagrangeInterpolant>("Lagrange"),
                                      family<series<true>>("Legendre"),
                                      family<series<false>>("Chebyshev"),
                                      family<pythagorean<false>>("Hodograph"),
                                      family<pythagorean<true>, true>("PlanarHodograph"),
                                      family<trigonometric>("Trigonometric"),
                                      family<circularArc, true>("CircularArc"),
                                      family<eulerSpiral, true>("Clothoid"),
                                      family<segmentPath<false>, true>("Dubins"),
                                      family<segmentPath<true>, true>("ReedsShepp"),
                                      family<joined>("Joined"),
                                      family<subCurve>("SubCurve"),
                                      family<affineImage>("AffineImage"),
                                      family<formula>("Formula"),
                                      family<ownClass<true>>("OwnIntegral"),
                                      family<ownClass<false>>("OwnSpeed")};
  return families;
}

}  // namespace fcl_curves::test
