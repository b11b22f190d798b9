#include "io/map/map_format.h"

#include "io/map/cloud_file.h"
#include "io/map/image.h"
#include "io/message/yaml.h"

namespace fcl_curves::io::detail {

MapFormat mapFormatOf(std::string_view bytes, const std::string& file) {
  if (isPng(bytes) || isNetpbm(bytes)) {
    throw ReadError(file, 0,
                    "this is an image, which has no size or origin; give the YAML file that "
                    "map_server takes with it");
  }
  const std::string_view top = bytes.substr(0, std::size_t{1} << 16U);
  if (startsAsCloud(top)) return MapFormat::kCloud;
  try {
    const std::string text = decodeText(std::string(top), file);
    if (startsAsCloud(text)) return MapFormat::kCloud;
    return looksLikeYaml(text) ? MapFormat::kGrid : MapFormat::kOctomap;
  } catch (const ReadError&) {
    return MapFormat::kOctomap;
  }
}

}  // namespace fcl_curves::io::detail
