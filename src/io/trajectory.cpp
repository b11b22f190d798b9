// Tells a document from a table, and hands it to its reader.

#include "fcl_curves/io/trajectory.h"

#include "io/message/path_documents.h"
#include "io/parsers.h"
#include "io/table/table.h"
#include "math/require.h"

namespace fcl_curves::io {
namespace detail {

std::vector<Trajectory> parseTrajectories(std::string bytes, const std::string& file,
                                          const TrajectoryOptions& options) {
  if (options.speed)
    fcl_curves::detail::requirePositive("readTrajectories", "the speed", *options.speed);
  const std::string text = decodeText(std::move(bytes), file);
  try {
    if (isPathDocument(text, file)) return readPathDocuments(text, file, options);
    Table table(text, file, options);
    if (table.find(Role::kPosition) || table.find(Role::kStart))
      return readWaypoints(table, options);
    return {readPolynomials(table, options)};
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());  // What the curve's own checks refuse.
  }
}

}  // namespace detail

std::vector<Trajectory> readTrajectories(const std::string& file,
                                         const TrajectoryOptions& options) {
  return detail::parseTrajectories(detail::readBytes(file), file, options);
}

}  // namespace fcl_curves::io
